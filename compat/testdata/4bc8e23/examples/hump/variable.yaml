# Measures what variable speed saves against each train's best constant speed, at equal risk:
#
#   hirka hump plan hump/variable.yaml
#
# The hump and the weather are illustrative.

hump:
  crests:
    - name: main
      approach: [{length_m: 100, rise_permille: 10}]
      descent: [{length_m: 40, grade_permille: 45}]
    - name: low
      approach: [{length_m: 100, rise_permille: 7}]
      descent: [{length_m: 40, grade_permille: 37.5}]
      max_speed_m_s: 1.5
  route: route.csv   # the route of simulate.yaml, as a table

weather: {temperature_c: 5, wind_speed_m_s: 2, wind_angle_deg: 20}
safety: {max_separation_risk: 0.005}
random_trains: {count: 200, cars: 57, cuts: 35}
