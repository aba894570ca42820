# How long a car stays in a whole station, and what holds it up:
#
#   hirka station simulate simulate.yaml --report station.html
#
# Every figure is illustrative: put in your own. timetable.yaml has a station whose trains also
# arrive by a timetable.
name: illustrative junction

# The receiving yard and the hump, as for `hirka yard simulate`.
yard:
  arrivals: {trains_per_day: 40, erlang_k: 2}   # or `log: arrivals.csv`
  tracks: 7
  crews: 2
  inspection: {time_min: 12, per_car_min: 0.4, variation: 0.2}
  cars_per_train: 57             # the train that the regimes describe
  regimes:
    - {name: usual, hump_time_min: 22, fixed_time_min: 9, trim_time_min: 3}
    - {name: fast, hump_time_min: 19, fixed_time_min: 9, trim_time_min: 3}
  closures:
    - {name: change of shift, start: "08:00", duration_min: 30, stops: both}
    - {name: change of shift, start: "20:00", duration_min: 30, stops: both}
policy: [usual]

# Other ways to work the hump. Each runs on the same trains.
alternatives:
  - policy: [usual, fast]        # fast whenever another train is waiting
  - hump_order: most_urgent

# The cars. These flows make design trains, as for `hirka trainsets generate`; `yard.arrivals` says
# how many come. For real trains, give `consists: consists.csv` instead.
trainsets:
  max_cars_per_train: 57
  unevenness: 1
  flows:
    - {destination: Port, cars_per_month: 12000}
    - {destination: Steelworks, cars_per_month: 10500}
    - {destination: Ore mine, cars_per_month: 9000}
    - {destination: North junction, cars_per_month: 7500}
    - {destination: East junction, cars_per_month: 6600}
    - {destination: Power station, cars_per_month: 6000}
    - {destination: Border, cars_per_month: 5400}
    - {destination: Terminal, cars_per_month: 3900}
    - {destination: Oil depot, cars_per_month: 2400}
    - {destination: Coke plant, cars_per_month: 2100}
    - {destination: Ash, cars_per_month: 900}
    - {destination: Birch, cars_per_month: 750}
    - {destination: Cedar, cars_per_month: 750}
    - {destination: Elm, cars_per_month: 600}

# The station beyond the hump. A study takes this same section.
outbound:
  full_train_cars: 57            # a destination that no train below names leaves whenever it has so many
  trains:                        # or `trains: trains.csv`
    # By the timetable. A train closes in time to be finished and inspected; `cut_off_min` sets that by hand.
    - {train_number: "2101", blocks: Border, departure: "02:30", max_cars: 57, min_cars: 20}
    - {train_number: "2103", blocks: Border, departure: "08:30", max_cars: 57, min_cars: 20}
    - {train_number: "2105", blocks: Border, departure: "14:30", max_cars: 57, min_cars: 20}
    - {train_number: "2107", blocks: Border, departure: "20:30", max_cars: 57, min_cars: 20}
    - {train_number: "1201", blocks: Terminal, departure: "06:00", max_length_m: 850}
    - {train_number: "1203", blocks: Terminal, departure: "14:00", max_length_m: 850}
    - {train_number: "1205", blocks: Terminal, departure: "22:00", max_length_m: 850}
    # Two blocks that leave together when they fill a train.
    - {train_number: "3001", blocks: "Oil depot, Coke plant", max_cars: 57}
    # Pick-up trains, sorted into the order of their stations. `hirka formation plan` gives the time for that.
    - {train_number: "3401", blocks: "Ash, Birch, Cedar, Elm", departure: "05:00", max_cars: 45, multi_group: true}
    - {train_number: "3403", blocks: "Ash, Birch, Cedar, Elm", departure: "12:00", max_cars: 45, multi_group: true}
    - {train_number: "3405", blocks: "Ash, Birch, Cedar, Elm", departure: "19:00", max_cars: 45, multi_group: true}
  formation: {tracks: 3}         # the tracks on which those are sorted

  bowl:
    track_length_m: 1050         # each block has a track of this length, unless it is listed below
    tracks:
      - {name: "11", blocks: Port}                      # two tracks for one block
      - {name: "12", blocks: Port}
      - {name: "24", blocks: "Ash, Birch, Cedar, Elm"}  # and one for four
    when_full: rehump            # or stop_hump
    rehump_after_min: 180

  leads:                         # each with its shunting locomotive
    count: 2
    finishing_min: 12
    per_car_min: 0.15
    per_block_min: 8             # to couple a further block
    pull_min: 12
    closures:
      - {name: change of shift, start: "08:00", duration_min: 30}
      - {name: change of shift, start: "20:00", duration_min: 30}

  departure_yard:
    tracks: 6
    crews: 2
    inspection: {time_min: 20, per_car_min: 0.4, variation: 0.2}
    locomotives: 18
    locomotive_turn_min: 480     # until a locomotive is back for another train

days: 91
replications: 10
seed: 1
