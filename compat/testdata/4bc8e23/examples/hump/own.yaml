# A small, uneven works hump with equipment of its own, all given as data:
#
#   hirka hump simulate hump/own.yaml --report own.html
#
# Everything here is illustrative.

hump:
  crests:
    - name: works
      approach: [{length_m: 60, rise_permille: 9, curve_deg: 10}]
      descent: [{length_m: 30, grade_permille: 35}]
  # Each element follows the one above it, unless it says which. One that nothing follows is a track.
  layout:
    - {length_m: 20, grade_permille: 14, retarder: beam}
    - {length_m: 8, grade_permille: 9}
    - {name: points 1, length_m: 12, grade_permille: 9, switch: true}
    - {length_m: 70, grade_permille: 2, curve_deg: 14}
    - {length_m: 25, grade_permille: 1.5, retarder: beam}
    - {name: coke, length_m: 420, grade_permille: 0.8}
    - {after: points 1, length_m: 20, grade_permille: 4}
    - {name: points 2, length_m: 12, grade_permille: 2, switch: true}
    - {length_m: 55, grade_permille: 2, curve_deg: 6}
    - {length_m: 25, grade_permille: 1.5, retarder: beam}
    - {name: ore, length_m: 600, grade_permille: 0.8}
    - {after: points 2, length_m: 65, grade_permille: 2, curve_deg: 20}
    - {length_m: 25, grade_permille: 1.5, retarder: beam}
    - {name: scrap, length_m: 350, grade_permille: 0.8}
  retarder_types:
    - {name: beam, energy_height_m: 1.1, max_entry_speed_m_s: 7, exit_speed_error_m_s: 0.2, energy_per_use_kwh: 0.06}
  rolling_stock:
    classes:   # lightest first; the shares are for cars of unknown mass
      - {max_mass_t: 30, resistance_n_kn: 2.0, resistance_sd_n_kn: 0.7, snow_minus10_n_kn: 0.2, snow_minus20_n_kn: 0.3, snow_minus30_n_kn: 0.5, share: 0.4}
      - {max_mass_t: 95, resistance_n_kn: 1.4, resistance_sd_n_kn: 0.4, snow_minus20_n_kn: 0.1, snow_minus30_n_kn: 0.2, share: 0.6}
  operation: {push_distance_m: 100, return_time_min: 3, trains_between_trims: 1}

locomotive:
  name: Works shunter
  mass_t: 80
  length_m: 13
  axles: 4
  starting_effort_kn: 220
  idle_fuel_kg_h: 5
  fuel: {constant: 1.0}   # kg for a tonne-force kilometre
  traction:
    - {notch: 1, speed_km_h: 0, effort_kn: 40}
    - {notch: 1, speed_km_h: 10, effort_kn: 10}
    - {notch: 2, speed_km_h: 0, effort_kn: 90}
    - {notch: 2, speed_km_h: 10, effort_kn: 35}
    - {notch: 3, speed_km_h: 0, effort_kn: 150}
    - {notch: 3, speed_km_h: 10, effort_kn: 70}
    - {notch: 4, speed_km_h: 0, effort_kn: 220}
    - {notch: 4, speed_km_h: 10, effort_kn: 120}

regimes: [{speed_m_s: 1.0}, {speed_m_s: 1.4}, {speed_m_s: 1.8}]

rates: {currency: EUR, fuel_per_kg: 1.4, energy_per_kwh: 0.15, locomotive_per_hour: 35, resorting_per_car: 25, per_hard_coupling: 2}

random_trains: {count: 20, cars: 24, cuts: 14}

detail: trace   # the report also shows the first train, cut by cut
