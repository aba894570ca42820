# What must work when a release runs beside the present code. It uses only what the first release has.
# All of the trains and figures are illustrative.

# A study calls every service, and makes a yard with a hump.
- {post: /v1/studies, body: {id: done}, file: yard/study.yaml, under: study, with: {skip_sensitivity: true, search: {days: 20}}}
- {get: /v1/studies/done, want: {job: {state: JOB_STATE_SUCCEEDED}}}
- {get: /v1/studies/done/result, want: {result: {appraisal: {search: {days: 20}}}}}
- {get: /v1/studies, want: {jobs: [{id: done}]}}
- {post: /v1/studies/done/cancel, body: {}, want: {job: {state: JOB_STATE_SUCCEEDED}}}
- {run: study yard/study.yaml --json, server: true, save: study.json}
- {run: yard create study.json --yard north, server: true}
- patch: /v1/yards/north
  body: {settings: {taf_location_code: 90002}}

# Events by a call and by NATS lead to advice, which goes by the consist, the weather and the dispatcher.
- {post: /v1/yards/north/events, body: {event_id: e1, train_id: first, time: "2026-03-01T06:00:00Z", ready: {}}}
- {get: /v1/yards/north/state, want: {advice: {train_id: first, basis: ADVICE_BASIS_POLICY}}}
- {publish: hirka.v1.events.north, body: {event_id: e2, train_id: second, time: "2026-03-01T06:05:00Z", ready: {}}}
- post: /v1/yards/north/events
  body:
    event_id: e3
    train_id: second
    time: "2026-03-01T06:06:00Z"
    consist:
      train:
        cars:
          - {number: "1", destination: Port, gross_mass_t: 80}
          - {number: "2", destination: Border, gross_mass_t: 24, no_hump: true}
          - {number: "3", destination: Oil depot, gross_mass_t: 82}
- {post: /v1/yards/north/events, body: {event_id: e4, time: "2026-03-01T06:07:00Z", weather: {temperature_c: -10, wind_speed_m_s: 8}}}
- {publish: hirka.v1.events.north, body: {event_id: e5, train_id: first, time: "2026-03-01T06:10:00Z", humping_started: {}}}
- get: /v1/yards/north/state
  want: {advice: {train_id: second, used_consist: true, used_weather: true, restricted_cars: [{position: 2}], frozen: {train_id: first}}}
- {post: /v1/yards/north/events, body: {event_id: e6, train_id: second, time: "2026-03-01T06:11:00Z", override: {regime: main 1.2}}}
- {get: /v1/yards/north/state, want: {advice: {regime: main 1.2, basis: ADVICE_BASIS_OVERRIDE}}}
- {post: /v1/yards/north/messages, file: consist/forecast.xml}
- {publish: hirka.v1.messages.north, file: consist/composition.xml}
- {get: /v1/yards/north/state, want: {expected_trains: [{has_consist: true}]}}
- {publish: hirka.v1.events.north, body: {event_id: e7, time: "2026-03-01T06:12:00Z", arrived: {}}}
- {get: /v1/yards/north/rejectedEvents, want: {rejected_events: [{event_id: e7, reason: INVALID}]}}
- {run: yard list, server: true}
- {run: yard history --yard north, server: true}

# In a replay, each train's advice must be that of a simulation of the same log.
- {run: yard create live/yard.yaml --yard south, server: true}
- {run: yard replay yard/arrivals.csv --yard south --json, server: true, want: {agreed_trains: 459}}
