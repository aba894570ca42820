# What a faster hump is worth to a car's whole stay:
#
#   hirka study study.yaml --report study.html
#
# `outbound` is all that this adds to a study. `hirka example yard` explains the other sections, and
# simulate.yaml has more of `outbound`. Every figure is illustrative: put in your own.
name: illustrative junction

outbound:
  full_train_cars: 57
  trains:
    - {blocks: Border, departure: "02:30"}
    - {blocks: Border, departure: "10:30"}
    - {blocks: Border, departure: "18:30"}
    - {blocks: "Ash, Birch, Cedar, Elm", departure: "05:00"}
    - {blocks: "Ash, Birch, Cedar, Elm", departure: "17:00"}
  leads: {count: 2, finishing_min: 12, per_car_min: 0.15, per_block_min: 8, pull_min: 12}
  departure_yard:
    tracks: 6
    crews: 2
    inspection: {time_min: 20, per_car_min: 0.4, variation: 0.2}

yard:
  arrivals: {trains_per_day: 40}
  car_hour_cost: 0.8
  tracks: 7
  crews: 2
  inspection: {time_min: 12, per_car_min: 0.4, variation: 0.2}

regimes: [{speed_m_s: 1.2}, {speed_m_s: 1.4}, {speed_m_s: 1.7}]
current_regime: main 1.2
rates: {currency: EUR, fuel_per_kg: 1.4, energy_per_kwh: 0.15, resorting_per_car: 25}
safety: {max_separation_risk: 0.005}
search: {days: 91}
skip_sensitivity: true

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

hump:
  control: {method: by_weight}
  operation:
    locomotives: 1
    uncoupling: {people: 1}
  crests:
    - name: main
      approach: [{length_m: 100, rise_permille: 10}]
      descent: [{length_m: 40, grade_permille: 45}]
  route:
    - {length_m: 12, grade_permille: 25, switch: true, curve_deg: 4.7}
    - {length_m: 14, grade_permille: 25}
    - {length_m: 30, grade_permille: 12, retarder: KZ-5, retarder_count: 2}
    - {length_m: 8, grade_permille: 8}
    - {length_m: 12, grade_permille: 8, switch: true, curve_deg: 4.7}
    - {length_m: 25, grade_permille: 8, outer_curve_deg: 8}
    - {length_m: 30, grade_permille: 8, retarder: KZ-5, retarder_count: 2}
    - {length_m: 8, grade_permille: 1.8}
    - {length_m: 12, grade_permille: 1.8, switch: true, curve_deg: 4.7}
    - {length_m: 14, grade_permille: 1.8}
    - {length_m: 12, grade_permille: 1.8, switch: true, curve_deg: 4.7}
    - {length_m: 14, grade_permille: 1.8}
    - {length_m: 12, grade_permille: 1.8, switch: true, curve_deg: 4.7}
    - {length_m: 98, grade_permille: 1.8, curve_deg: 5, outer_curve_deg: 25}
    - {length_m: 50, grade_permille: 1.5, retarder: RNZ-2M, retarder_count: 3}
    - {length_m: 850, grade_permille: 0.6}
