# The regime for each queue length, when you already know each regime's time and cost.
# To have those worked out from your hump, start from `hirka example yard` instead.
# Every figure here is illustrative.
yard:
  arrivals:
    mean_interval_min: 24      # a busy yard: 60 trains a day
    erlang_k: 2                # 1 is a Poisson flow; higher is more regular
  cars_per_train: 57
  car_hour_cost: 12
  regimes:                     # cost_per_train leaves out the cars' dwell
    - {name: slow,   hump_time_min: 19.5, cost_per_train: 400}
    - {name: medium, hump_time_min: 17.2, cost_per_train: 480}
    - {name: fast,   hump_time_min: 16.1, cost_per_train: 560}
  # With tracks, crews or closures the exact model no longer holds, and the search simulates.
  # tracks: 8

current_regime: fast           # today's practice, to measure the saving against
# method: box_wilson           # or exact, or refined; left out, the best that applies
