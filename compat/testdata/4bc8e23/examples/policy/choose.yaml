# The regime for the train that is about to be humped. Every figure here is illustrative.
yard:
  arrivals: {mean_interval_min: 24, erlang_k: 2}   # stands for the trains that nobody has forecast
  cars_per_train: 57
  car_hour_cost: 12
  regimes:
    - {name: slow,   hump_time_min: 19.5, cost_per_train: 400}
    - {name: medium, hump_time_min: 17.2, cost_per_train: 480}
    - {name: fast,   hump_time_min: 16.1, cost_per_train: 560}
policy: [slow, medium, fast]                       # what later trains follow, by queue length

cars: 60                       # this train
queue_length: 0                # ready trains behind it
forecasts:                     # three more are close behind
  - {ready_in_min: 8}
  - {ready_in_min: 21, cars: 65}
  - {ready_in_min: 35}
horizon_min: 60                # and no other is expected within the hour
forecast_error_min: 5          # one standard deviation
