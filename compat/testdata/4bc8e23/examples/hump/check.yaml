# Checks a hump's design: its height, its retarders, separation, and the limits on its profile.
#
#   hirka hump check hump/check.yaml --report checks.html
#
# The crest heights are those of Demchenko's thesis (2016). The rest is illustrative.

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

# The worst winter sets the height, and the most favourable summer the retarders.
weathers:   # a wind from 0° is a headwind
  - {name: winter, temperature_c: -10, wind_speed_m_s: 4, wind_angle_deg: 20}
  - {name: summer, temperature_c: 25}

speed_m_s: 1.7   # the low crest is checked at its own limit
