# Rates humping regimes by time, risk and cost:
#
#   hirka hump simulate hump/simulate.yaml --report hump.html
#
# The crest heights (3.82 and 3.52 m), the trains, the locomotive and the speeds are those of
# Demchenko's thesis (2016). The rest of the hump, the weather and the rates are illustrative.

hump:
  crests:
    - name: main
      approach: [{length_m: 100, rise_permille: 10}]
      descent: [{length_m: 40, grade_permille: 45}]
    - name: low
      approach: [{length_m: 100, rise_permille: 7}]
      descent: [{length_m: 40, grade_permille: 37.5}]
      max_speed_m_s: 1.5
  # What every route passes below the crests. Each switch halves the tracks ahead, so five make 32.
  # A switch's length is that of its insulated section. Outer tracks curve more than inner ones.
  route:
    - {length_m: 12, grade_permille: 25, switch: true, curve_deg: 4.7}
    - {length_m: 14, grade_permille: 25}
    - {length_m: 30, grade_permille: 12, retarder: KZ-5, retarder_count: 2}   # position I
    - {length_m: 8, grade_permille: 8}
    - {length_m: 12, grade_permille: 8, switch: true, curve_deg: 4.7}
    - {length_m: 25, grade_permille: 8, outer_curve_deg: 8}
    - {length_m: 30, grade_permille: 8, retarder: KZ-5, retarder_count: 2}    # position II
    - {length_m: 8, grade_permille: 1.8}
    - {length_m: 12, grade_permille: 1.8, switch: true, curve_deg: 4.7}
    - {length_m: 14, grade_permille: 1.8}
    - {length_m: 12, grade_permille: 1.8, switch: true, curve_deg: 4.7}
    - {length_m: 14, grade_permille: 1.8}
    - {length_m: 12, grade_permille: 1.8, switch: true, curve_deg: 4.7}
    - {length_m: 98, grade_permille: 1.8, curve_deg: 5, outer_curve_deg: 25}
    - {length_m: 50, grade_permille: 1.5, retarder: RNZ-2M, retarder_count: 3} # position III
    - {length_m: 850, grade_permille: 0.6}                                     # the bowl track

locomotive: {model: ChME3}

weather: {temperature_c: 5, wind_speed_m_s: 2, wind_angle_deg: 20}   # 0° is a headwind

# A speed with no crest stands for that speed on every crest.
regimes:
  - speed_m_s: 1.2
  - speed_m_s: 1.3
  - speed_m_s: 1.4
  - speed_m_s: 1.5
  - speed_m_s: 1.6
  - speed_m_s: 1.7

rates:
  currency: EUR
  fuel_per_kg: 1.4
  energy_per_kwh: 0.15
  locomotive_per_hour: 45
  resorting_per_car: 25
  trimming_per_gap_m: 0.004
  per_hard_coupling: 2
  per_stall: 20

safety: {max_separation_risk: 0.005}

# For real consists, add --trains FILE: a table with a row for each car, like consist.csv.
random_trains: {count: 30, cars: 57, cuts: 35}

seed: 1
