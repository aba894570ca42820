# Plans the humping of one real consist: its cuts, their braking, the highest safe speed, and a
# speed for each cut.
#
#   hirka hump plan hump/plan.yaml --report programme.html
#
# Everything here is illustrative, the cars and their numbers too.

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
  sorting:
    destinations: destinations.csv   # destination, track
    max_cut_length_m: 150            # the twelve gondolas in the consist are split
  operation:
    set_out_time_min: 6              # for the flat car that must not be humped
    standing:                        # tracks that are not listed are filled at random
      - {track: "1", occupied_m: 400}
      - {track: "2", occupied_m: 120}

crest: main
weather: {temperature_c: 5, wind_speed_m_s: 2, wind_angle_deg: 20}

safety: {max_separation_risk: 0.001}   # of each cut
max_speed_m_s: 3

trains: consist.csv   # a row for each car, in the order of humping
