# A live yard written by hand, with no hump. With `hirka serve` running:
#
#   hirka yard create yard.yaml --yard south
#
# Every figure here is illustrative. To work out a policy, start from `hirka example yard`.
display_name: illustrative yard
time_zone: Europe/Kyiv

model:                           # the yard as the policy assumed it
  arrivals: {mean_interval_min: 45, variation: 0.9}
  cars_per_train: 57
  car_hour_cost: 12
  tracks: 8
  inspection: {time_min: 30}     # a train is ready this long after it arrives, unless told otherwise
  regimes:                       # cost_per_train leaves out the cars' dwell
    - {name: slow,   crest: low,  speed_m_s: 1.2, hump_time_min: 29, cost_per_train: 400}
    - {name: medium, crest: main, speed_m_s: 1.4, hump_time_min: 26, cost_per_train: 500}
    - {name: fast,   crest: main, speed_m_s: 1.7, hump_time_min: 23, cost_per_train: 640}

policy: [slow, medium, fast]     # for 0, 1, and 2 or more ready trains left waiting

# For the dispatcher's page, and the saving in a shift report:
# track_names: ["1", "2", "3", "4", "5", "6", "7", "8"]
# baseline_regime: {name: fast, hump_time_min: 23, cost_per_train: 640}

# For the adapters of TAF TSI and ASOUP messages:
# taf_location_code: 1194
# asoup_station_code: "450003"
# sources: [{name: "0084", time_zone: Europe/Amsterdam}]
