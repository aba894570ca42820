# Station X of Muzykina, Muzykin and Nesterenko (2016), from the capacities that they publish for its elements:
#
#   hirka yard capacity station-x.yaml
station:
  name: Station X
  rated_elements:
    - {name: Odd receiving park, kind: receiving_park, capacity_trains_per_day: 119}
    - {name: Odd entry neck, kind: neck, capacity_trains_per_day: 179}
    - {name: Odd hump neck, kind: neck, capacity_trains_per_day: 80}
    - {name: Odd hump, kind: hump, capacity_trains_per_day: 90}
    - {name: Odd departure park, kind: departure_park, capacity_trains_per_day: 103}
    - {name: Odd departure neck 1, kind: neck, capacity_trains_per_day: 150}
    - {name: Odd departure neck 2, kind: neck, capacity_trains_per_day: 247}
    - {name: Even receiving park, kind: receiving_park, capacity_trains_per_day: 88}
    - {name: Even entry neck, kind: neck, capacity_trains_per_day: 112}
    - {name: Even hump neck, kind: neck, capacity_trains_per_day: 69}
    - {name: Even hump, kind: hump, capacity_trains_per_day: 96}
    - {name: Even departure park, kind: departure_park, capacity_trains_per_day: 104}
    - {name: Even departure neck 1, kind: neck, capacity_trains_per_day: 209}
    - {name: Even departure neck 2, kind: neck, capacity_trains_per_day: 210}
  processes:
    - {name: Odd receiving, elements: [Odd receiving park, Odd entry neck, Odd hump neck, Odd hump]}
    - {name: Even receiving, elements: [Even receiving park, Even entry neck, Even hump neck, Even hump]}
    - {name: Odd departure, elements: [Odd hump, Odd departure park, Odd departure neck 1, Odd departure neck 2]}
    - {name: Even departure, elements: [Even hump, Even departure park, Even departure neck 1, Even departure neck 2]}
