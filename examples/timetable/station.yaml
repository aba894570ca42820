# Two days of an illustrative yard. Every name and figure is made up.
#
#   hirka station plan timetable/station.yaml --report plan.html --xlsx plan.xlsx
#   hirka station check timetable/station.yaml --tasks plan.xlsx
#
# edited.csv is such a plan with two slips in it, for `station check` to find.

objective: bowl_tracks # or shifts, or dwell
show_trade: true       # also find the fewest shifts at each size of the bowl
effort: 4              # enough for so small a yard; the default is 100
time_zone: Europe/Kyiv

parks:
  - {name: Receiving, role: receiving, tracks: 4}
  - name: Bowl
    role: bowl
    tracks: 8
  - {name: Departure, role: departure, tracks: 3}

machines:
  - name: Hump
    slot_min: 10 # its tasks start at 00:00, 00:10 and so on
    closures:
      - {name: Retarder upkeep, weekday: tuesday, start: "10:00", duration_min: 240}
  - name: Shunter
    count: 2
    slot_min: 10
    closures:
      - {name: Fuelling, start: "07:40", duration_min: 40} # every day

# What each train needs, in order. Each task takes one person. The last inbound task is the humping.
inbound_tasks:
  - {name: Inspect, duration_min: 30, park: Receiving}
  - {name: Uncouple, duration_min: 20, park: Receiving}
  - {name: Hump, duration_min: 20, park: Receiving, machine: Hump}
outbound_tasks:
  - {name: Trim, duration_min: 30, park: Bowl, machine: Shunter}
  - {name: Couple, duration_min: 120, park: Bowl}
  - {name: Pull out, duration_min: 20, park: Bowl, machine: Shunter}
  - {name: Brake test, duration_min: 40, park: Departure}

# Any list may be a table. A train's number comes again each day, so the connections give the dates too.
arrivals: arrivals.csv
departures: departures.csv
connections: connections.csv

# Leave the rosters out, and staff is no limit.
rosters:
  - name: Yard crew
    people_per_day: 5
    shifts:
      - {start: "06:00", duration_min: 480}
      - {start: "14:00", duration_min: 480}
      - {start: "22:00", duration_min: 480}
    parks: [Receiving, Bowl, Departure]
  - name: Inspectors
    weekdays: [monday, tuesday, wednesday, thursday, friday]
    people_per_day: 1
    shifts: [{start: "08:00", duration_min: 480}]
    parks: [Receiving, Departure]

# The rest is planned round these.
fixed_tasks:
  - {train_id: 2403 2026-03-02, task: Hump, start_time: 2026-03-02 11:00}
