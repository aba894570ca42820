# A small pit with two kinds of consist, breakdowns and blasting: how many cars should the ore trains have?
# Every figure is illustrative.
#   hirka quarry plan quarry/fleets.yaml --report fleets.html

loading:
  - {name: Ore face, cargo: ore, tonnes_per_year: 5000000, handling_min: 34, extra_min: 2}
  - {name: Waste face, cargo: waste, tonnes_per_year: 2800000, handling_min: 26, extra_min: 2}

unloading:
  - {name: Crusher, cargo: ore, handling_min: 20, extra_min: 2}
  - {name: Dump, cargo: waste, handling_min: 12, extra_min: 2}

sections:
  - {from: Ore face, to: Bottom, length_m: 900, movable: true}
  - {from: Bottom, to: Middle, length_m: 3000, rise_permille: 40}
  - {from: Waste face, to: Middle, length_m: 1000, movable: true}
  - {from: Middle, to: Surface, length_m: 2600, rise_permille: 25}
  - {from: Surface, to: Plant yard, length_m: 5200, rise_permille: 4}
  - {from: Plant yard, to: Crusher, length_m: 500}
  - {from: Surface, to: Dump post, length_m: 2400, rise_permille: 12}
  - {from: Dump post, to: Dump, length_m: 900, movable: true}

places:
  - {name: Bottom}
  - {name: Middle, tracks: 3}
  - {name: Surface, tracks: 4}
  - {name: Plant yard}
  - {name: Dump post}

kinds:                     # a face is worked by the first kind that may; `loading` and `unloading` can list a kind's fronts
  - name: Electric
    cargo: ore
    upkeep: {traction: electric, maintenance_min: 60, roof_inspection_min: 20}
    consist:
      cars: 9
      payload_t: 945
      locomotive_length_m: 40
      locomotive_mass_t: 370
      car_tare_t: 48
      rim_power_kw: 5000
      adhesion: 0.25
      resistance_n_kn: 3
      locomotive_cost_per_day: 42000   # with its crews, in any one currency
      car_cost_per_day: 900
  - name: Diesel
    cargo: waste
    upkeep: {traction: diesel, maintenance_min: 60, fuelling_min: 20, servicing_min: 20}
    consist:
      cars: 6
      payload_t: 630
      locomotive_mass_t: 180
      car_tare_t: 48
      rim_power_kw: 1500
      adhesion: 0.22
      resistance_n_kn: 3
      locomotive_cost_per_day: 30000
      car_cost_per_day: 900

prices: {electricity_per_kwh: 6, fuel_per_kg: 60}

compare_cars: {kind: Electric, min_cars: 6, max_cars: 12}   # payload and handling go in proportion

year: {unevenness: 1.1}    # no reliability or idle days, since breakdowns and blasts are simulated

running:
  delays: {base_min: 4, min_per_km: 0.1}

simulation:
  excavator_breakdowns: {between_h: 40, repair_min: 60}   # hours of loading
  consist_breakdowns: {between_h: 120, repair_min: 45}    # hours of running
  blasts:                  # minutes from the start of the first shift
    - {start_min: 300, duration_min: 75, closes: [Ore face]}
    - {start_min: 300, duration_min: 75, closes: [Waste face], every_days: 3}
