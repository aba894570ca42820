# How a receiving yard works under one policy:
#
#   hirka yard simulate simulate.yaml --report yard.html
#   hirka yard simulate simulate.yaml --arrivals arrivals.csv
#
# The arrivals and the train length are those measured at Nyzhniodniprovsk-Vuzol (Demchenko 2016).
# Every other figure is illustrative, and so is all of arrivals.csv.
yard:
  arrivals:
    mean_interval_min: 45.61
    variation: 0.86           # gamma intervals; or erlang_k: 2
    # log: arrivals.csv       # a log takes the place of the two lines above
    # log_use: replay         # or gamma, profile, resample
    # traffic_factor: 1.2     # a fifth more trains
  cars_per_train: 57
  cars_per_train_sd: 6
  car_hour_cost: 12           # in any currency, the same throughout

  tracks: 5                   # leave out for as many as are needed
  crews: 2                    # likewise
  inspection: {time_min: 12, per_car_min: 0.4, variation: 0.2}

  closures:                   # work that has started finishes
    - {name: change of shift, start: "08:00", duration_min: 30, stops: both}
    - {name: change of shift, start: "20:00", duration_min: 30, stops: both}
    - {name: retarder upkeep, weekday: wednesday, start: "10:00", duration_min: 120}

  regimes:                    # for a train of cars_per_train; `hirka hump simulate` rates real ones
    - {name: slow, hump_time_min: 19.5, trim_time_min: 3, cost_per_train: 400}
    - {name: medium, hump_time_min: 17.2, trim_time_min: 3, cost_per_train: 480}
    - {name: fast, hump_time_min: 16.1, trim_time_min: 3, cost_per_train: 560}

# The regime with 0, 1, 2, and 3 or more ready trains left waiting.
policy: [slow, slow, medium, fast]

days: 365
replications: 20
seed: 1
