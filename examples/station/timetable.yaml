# A station whose day repeats. Nothing is left to chance, so one run gives exact figures:
#
#   hirka station simulate timetable.yaml
#
# Every figure is illustrative: put in your own.
name: illustrative yard with a timetable

inbound: inbound.csv             # a row for each block of each train; a column `weekday` makes it a week

yard:                            # with no `arrivals`, since the timetable has them
  tracks: 3
  crews: 1
  inspection: {time_min: 45}
  regimes: [{name: usual, hump_time_min: 30, fixed_time_min: 10, trim_time_min: 5}]

outbound:
  trains: outbound.csv           # no train takes the cars for Repair, so they are reported
  connection_min: 90             # a car is booked on the first train that closes this long after it arrives
  bowl: {track_length_m: 750}
  leads: {count: 1, finishing_min: 20, per_block_min: 10, pull_min: 10}
  departure_yard: {tracks: 2, crews: 1, inspection: {time_min: 40}}
