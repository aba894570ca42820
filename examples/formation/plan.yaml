# A pick-up train, to be put in station order on three tracks. The yard and the train are illustrative.
#   hirka formation plan formation/plan.yaml --report switch-list.html --xlsx switch-list.xlsx

train_number: "3401"
date: "2026-03-14"

# Each car's destination, in the order in which the cars reach the crest.
# For cars with numbers, lengths and marks, give a table in its place: `trains: consists.csv`.
destinations: [
  Quarry, Elevator, Elevator, Junction, Sawmill, Depot, Quarry, Brickworks, Sugar mill, Sugar mill,
  Elevator, Oil store, Junction, Junction, Brickworks, Sawmill, Depot, Quarry, Oil store, Elevator,
  Sugar mill, Brickworks, Junction, Sawmill,
]
order: [Brickworks, Elevator, Sawmill, Oil store, Sugar mill, Quarry, Depot, Junction]
leading_end: first_group     # Brickworks must stand deepest; leave it out if either end may lead

device: one_sided            # or two_sided
track_names: ["11", "12", "14"]
track_lengths_m: [180, 360, 220]
lead_length_m: 240           # the most that the locomotive can pull back at once
# method: combinatorial      # leave it out for the quickest plan of all

# What moves are timed by. These are the defaults.
geometry:
  throat_length_m: 150       # from the crest to the cars
  ladder_length_m: 60        # from a track to the switch that leads to the others
  shunting_speed_km_h: 15
  light_speed_km_h: 25
  humping_speed_km_h: 5
  reversal_min: 0.15
  coupling_min: 0.5
