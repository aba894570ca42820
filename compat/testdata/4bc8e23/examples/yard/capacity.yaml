# The trains a day that a station can pass, and what limits it:
#
#   hirka yard capacity capacity.yaml --report capacity.html
#
# The station is illustrative. Work is for a mean day; `constant: true` marks work that does not grow with the traffic.
station:
  name: Example station

  necks:
    - name: Entry neck
      trains_per_day: 32
      failure_share: 0.01       # ρ
      usable_share: 0.9         # α, for hostile moves elsewhere in the neck
      simultaneous_moves: 2     # the likeliest number; only for the complexity ω
      constant_min: 25          # upkeep
      routes:                   # the neck's sections are derived from the switches
        - {name: from the north, switches: 1 5 7, moves_per_day: 20, time_min: 6}
        - {name: from the west, switches: 3 5 9, moves_per_day: 12, time_min: 6}
        - {name: hump engine to the train, switches: 7 9 11, moves_per_day: 32, time_min: 3}
        - {name: suburban, switches: 1 13, moves_per_day: 16, time_min: 4, constant: true}
        - {name: local pick-up, switches: 15 13, moves_per_day: 4, time_min: 8, constant: true}
    - name: Hump neck
      trains_per_day: 32
      failure_share: 0.01
      usable_share: 0.92
      constant_min: 25
      routes:                   # or name the sections yourself
        - {name: pushing, sections: A, moves_per_day: 32, time_min: 14}
        - {name: train engine to the depot, sections: A B, moves_per_day: 32, time_min: 3}
        - {name: hump engine back, sections: B, moves_per_day: 32, time_min: 2.5}

  humps:
    - name: Hump
      trains_per_day: 32
      interval_min: 21
      blocking_moves:
        - {name: cars barred from the hump, count_per_day: 3, time_min: 5}
      groups:
        - {name: angular flow, count_per_day: 2, time_min: 9}
        - {name: local and repaired cars, count_per_day: 3, time_min: 6}
      servicing_min: 60
      bundles: 4
      bundle_upkeep_min: 4.5
      failure_share: 0.06
      usable_share: 0.97
      resorting_factor: 1.03    # μ
      bowl: {capacity_cars: 1900, destinations: 24, outbound_train_cars: 57}

  parks:
    - name: Receiving park
      kind: receiving_park      # sets the unevenness and the permissible load, unless you give them
      tracks: 5
      usable_share: 0.85
      constant_min: 120
      occupations:
        - {name: trains to be humped, count_per_day: 32, time_min: 66}
    - name: Departure park
      kind: departure_park
      tracks: 7
      usable_share: 0.85
      constant_min: 170
      occupations:
        - {name: trains formed here, count_per_day: 32, time_min: 105}

  leads:
    - name: Forming leads
      trains_per_day: 32
      tracks: 2
      failure_share: 0.02
      usable_share: 0.9
      constant_min: 180
      work:
        - {name: finishing a train, count_per_day: 32, time_min: 18}
        - {name: moving it to departure, count_per_day: 32, time_min: 14}

  rated_elements:               # capacities found elsewhere
    - {name: Exit neck, kind: neck, capacity_trains_per_day: 110, trains_per_day: 32}

  processes:
    - {name: Receiving, elements: [Entry neck, Receiving park, Hump neck, Hump]}
    - {name: Departure, elements: [Hump, Forming leads, Departure park, Exit neck]}

# The same receiving yard, simulated, as in simulate.yaml. Leave out all below for the calculation alone.
yard:
  arrivals: {mean_interval_min: 45, variation: 0.86}
  cars_per_train: 57
  tracks: 5
  crews: 2
  inspection: {time_min: 35, variation: 0.2}
  closures:
    - {name: change of shift, start: "08:00", duration_min: 30, stops: both}
    - {name: change of shift, start: "20:00", duration_min: 30, stops: both}
    - {name: retarder upkeep, weekday: wednesday, start: "10:00", duration_min: 120}
  regimes:
    - {name: usual, hump_time_min: 18, trim_time_min: 3}
allowed_held_share: 0.05        # of trains, on the approach
