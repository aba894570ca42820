# Which dump should take the trips of each face? The figures are illustrative.
#   hirka quarry assign quarry/assign.yaml
# Any of the three lists may be the path of a CSV or XLSX file instead.

loading:              # the trips that must leave each face in a day
  - {name: Ore 1, cargo: ore, trips_per_day: 18}
  - {name: Ore 2, cargo: ore, trips_per_day: 14}
  - {name: Waste 1, cargo: waste, trips_per_day: 22}
  - {name: Waste 2, cargo: waste, trips_per_day: 19}

unloading:            # the most that each front takes; with service_min, its queue is counted too
  - {name: Crusher, cargo: ore, trips_per_day: 60, service_min: 32, channels: 2}
  - {name: Near dump, cargo: waste, trips_per_day: 40, service_min: 33}
  - {name: Far dump, cargo: waste, trips_per_day: 40, service_min: 33}

routes: cycles.csv    # a pair that is not listed has no route
