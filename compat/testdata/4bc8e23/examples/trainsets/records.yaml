# Design trains from recorded consists, by a Markov chain. The records in consists.csv are illustrative.
#   hirka trainsets generate trainsets/records.yaml --csv trains.csv
#   hirka trainsets fit trainsets/consists.csv

consists: consists.csv   # a row for each car, in the order in which cars reach the crest
train_count: 12
max_cars_per_train: 50   # leave it out to draw lengths from the recorded trains
seed: 1
