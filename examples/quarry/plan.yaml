# An iron-ore pit: two ore faces and three waste faces, a crusher and two dumps. Every figure is illustrative.
#   hirka quarry plan quarry/plan.yaml --report plan.html
#
#   Ore 1 ──┐                Waste 2 ─┐   ┌─ Waste 3            ┌─ Crusher yard ── Crusher
#           Bottom ── Switchback ──── Middle ──── Rim ════ Surface ── Near post ── Near dump
#   Ore 2 ──┘            └─ Waste 1                             └─ Loop ── Far post ── Far dump

# Each list is a table (CSV, or a sheet of a workbook), or may be written out here as `places` is.
loading: loading.csv       # cleared: consists must leave the front for the crew change
unloading: unloading.csv   # a front with no tonnes_per_year takes all that it has time for
sections: sections.csv     # rise_permille is from `from` to `to`; for a study from distances alone, see distances.yaml

places:                    # where consists pass or reverse; any other end of a section is a plain junction
  - {name: Bottom, tracks: 3}
  - {name: Switchback, tracks: 3, reversal: true}
  - {name: Middle, tracks: 4}
  - {name: Rim, tracks: 2}
  - {name: Surface, tracks: 5}
  - {name: Crusher yard, tracks: 3}
  - {name: Near post, tracks: 2}
  - {name: Loop, tracks: 2}
  - {name: Far post, tracks: 2}

consist:
  cars: 10
  payload_t: 1050          # of all the cars together
  car_length_m: 15
  locomotive_length_m: 40
  # Traction. Leave all of it out to time the trips by the speed limits alone, as on the level.
  locomotive_mass_t: 370
  car_tare_t: 48           # of each car
  rim_power_kw: 5000
  adhesion: 0.25
  resistance_n_kn: 3
  loaded_brakes_n_kn: 70   # their full force, over the consist's weight
  empty_brakes_n_kn: 100
  brake_delay_s: 7
  efficiency: 0.85         # work at the rims over the electricity taken

year:                      # a front may have its own
  unevenness: 1.15
  reliability: 0.95
  idle_days: 35            # blasting, repairs, moving the track

shifts: {count: 2, break_min: 30}

running:
  permanent_speed_km_h: 30
  movable_speed_km_h: 15
  front_speed_km_h: 5
  reversal_min: 1.5
  stopping_distance_m: 300 # bounds the speed downhill
  delays: {base_min: 4, min_per_km: 0.1}   # at switches and signals, on each trip

upkeep:
  traction: electric       # or diesel, with fuelling_min and servicing_min
  maintenance_min: 60
  roof_inspection_min: 20

simulation:
  target_share: 0.95       # of days on which every face's trips must be delivered
  days: 200
  handling_variation: 0.15 # standard deviation over mean
  maintenance_bays: 2
  # consists: 12           # try this fleet, and search for no other

train_graph: {from: Ore 1, to: Crusher}

# fleets.yaml has two kinds of consist, breakdowns, blasting, and cost against the number of cars.
