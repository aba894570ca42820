# The experiment of Skovron, Radzhapova and Moskvitina: 1,000 random trains at each of 10 to 35 groups.
#   hirka formation compare formation/experiment.yaml --report experiment.html
# They give no train length, number of tracks or geometry. Those here are illustrative.
flow:
  group_counts: [10, 15, 20, 25, 30, 35]
  trains: 1000
  cars: 50               # or cars_per_group: 1, as in their worked examples
tracks: 3
seed: 1
