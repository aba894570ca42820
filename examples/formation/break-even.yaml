# Where the two-sided device starts to win: the trains of experiment.yaml, with other light runs.
#   hirka formation compare formation/break-even.yaml --report break-even.html
# The trains and the yard are illustrative.
flow:
  group_counts: [10, 15, 20, 25, 30, 35]
  trains: 50
  cars: 50
tracks: 3
light_runs_m: [0, 150, 300, 600]   # out and back, for each track pushed; 0 if a second locomotive waits behind the cars

# What differs on your own two-sided device. By default its parks are as long as the train.
# two_sided_geometry:
#   park_length_m: 350             # with join_on_lead: true, since no track then holds the train
#   throat_length_m: 80
#   light_run_m: 400               # by default, to the far end of the park and back in to the cars
