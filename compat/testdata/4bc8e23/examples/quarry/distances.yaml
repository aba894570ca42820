# A first study of a small diesel quarry, from distances alone. Every figure is illustrative.
#   hirka quarry plan quarry/distances.yaml
# With no sections, consists meet only at the fronts. plan.yaml shows a pit with its track.

loading:    # exchange_min: in from the nearest passing place and back
  - {name: North face, tonnes_per_year: 3600000, handling_min: 38, exchange_min: 9, extra_min: 2}
  - {name: South face, tonnes_per_year: 2900000, handling_min: 42, exchange_min: 11, extra_min: 2}

unloading:
  - {name: Plant, handling_min: 20, exchange_min: 6, extra_min: 2}

routes:     # lengths are between the ends of the fronts' tracks
  - {loading: North face, unloading: Plant, length_m: 7400, loading_movable_m: 1000, reversals: 1}
  - {loading: South face, unloading: Plant, length_m: 9100, loading_movable_m: 1300, reversals: 2}

consist: {cars: 8, payload_t: 840}
year: {unevenness: 1.1, reliability: 0.95, idle_days: 30}
upkeep: {traction: diesel, maintenance_min: 60, fuelling_min: 20, servicing_min: 40}
