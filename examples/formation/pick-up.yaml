# A pick-up train of 50 cars, 8 of which already stand on the tracks. The yard and the cars are illustrative.
#   hirka formation plan formation/pick-up.yaml --report switch-list.html
# Print the page for the crew: on paper it keeps only the switch list.
train_number: "3403"
date: "2026-03-14"

trains: arriving.csv          # a row for each car, as they reach the crest
standing_cars: standing.csv   # a row for each car, with its track, deepest first
order: [Brickworks, Elevator, Sawmill, Oil store, Sugar mill, Quarry, Depot, Junction]
leading_end: first_group

track_names: ["11", "12", "14", "15"]
track_lengths_m: [420, 780, 450, 380]
lead_length_m: 750
