# What a release does to the data folder that is kept. It should reach every kind of record that the release stores.
# All of the trains and figures are illustrative. script.go describes the steps.

# A yard with a hump, on the clock of its own reports.
- {run: study yard/study.yaml --json, save: study.json}
- {run: yard create study.json --yard replayed, server: true}
- patch: /v1/yards/replayed
  body: {settings: {display_name: Сортувальна, taf_location_code: 90002, asoup_station_code: "450003"}}

# A train that comes and goes, and so is filed.
- {post: /v1/yards/replayed/events, body: {event_id: g1, source: tms, train_id: gone, time: "2026-03-01T06:00:00Z", arrived: {track: "1", cars: 50}}}
- {post: /v1/yards/replayed/events, body: {event_id: g2, source: tms, train_id: gone, time: "2026-03-01T06:30:00Z", ready: {}}}
- {get: /v1/yards/replayed/state, want: {advice: {train_id: gone}}}
- {post: /v1/yards/replayed/events, body: {event_id: g3, source: tms, train_id: gone, time: "2026-03-01T06:35:00Z", humping_started: {}}}
- {post: /v1/yards/replayed/events, body: {event_id: g4, source: tms, train_id: gone, time: "2026-03-01T06:50:00Z", humping_finished: {}}}

# A train that is cancelled, and one whose arrival is withdrawn.
- {post: /v1/yards/replayed/events, body: {event_id: c1, train_id: cancelled, time: "2026-03-01T07:00:00Z", arrived: {}}}
- {post: /v1/yards/replayed/events, body: {event_id: c2, train_id: cancelled, time: "2026-03-01T07:05:00Z", cancelled: {}}}
- {post: /v1/yards/replayed/events, body: {event_id: d1, train_id: withdrawn, time: "2026-03-01T07:10:00Z", forecast: {arrival_time: "2026-03-01T13:00:00Z", cars: 41}}}
- {post: /v1/yards/replayed/events, body: {event_id: d2, train_id: withdrawn, time: "2026-03-01T07:11:00Z", arrived: {}}}
- {post: /v1/yards/replayed/events, body: {event_id: d3, train_id: withdrawn, time: "2026-03-01T07:12:00Z", deleted: {kind: EVENT_KIND_ARRIVED}}}

# A train on the hump.
- {post: /v1/yards/replayed/events, body: {event_id: h1, train_id: humping, time: "2026-03-01T07:30:00Z", ready: {}}}
- {get: /v1/yards/replayed/state, want: {advice: {train_id: humping}}}
- {post: /v1/yards/replayed/events, body: {event_id: h2, train_id: humping, time: "2026-03-01T08:00:00Z", humping_started: {}}}

# The next train: a corrected arrival, a consist with marks, later destinations, and the weather.
- {post: /v1/yards/replayed/events, body: {event_id: n1, train_id: next, train_number: "2001", time: "2026-03-01T07:45:00Z", arrived: {track: "9"}}}
- {post: /v1/yards/replayed/events, body: {event_id: n2, corrects: n1, train_id: next, train_number: "2001", time: "2026-03-01T07:40:00Z", arrived: {track: "2", ready_follows: true}}}
- post: /v1/yards/replayed/events
  body:
    event_id: n3
    train_id: next
    time: "2026-03-01T07:41:00Z"
    consist:
      train:
        cars:
          - {number: "1", destination: Port, gross_mass_t: 80, type: CAR_TYPE_HOPPER}
          - {number: "2", gross_mass_t: 24, no_hump: true}
          - {number: "3", destination: Oil depot, gross_mass_t: 82, type: CAR_TYPE_TANK, dangerous: true}
          - {number: "4", destination: Port, gross_mass_t: 60, handle_with_care: true}
          - {number: "5", destination: Border, gross_mass_t: 70, faulty: true}
      marks: [{position: 3, text: UN 1203}]
- {post: /v1/yards/replayed/events, body: {event_id: n4, train_id: next, time: "2026-03-01T07:42:00Z", destinations: {cars: [{car_number: "2", destination: Border}]}}}
- {post: /v1/yards/replayed/events, body: {event_id: n5, train_id: next, time: "2026-03-01T08:01:00Z", ready: {}}}
- {post: /v1/yards/replayed/events, body: {event_id: w1, time: "2026-03-01T08:02:00Z", weather: {temperature_c: -10, wind_speed_m_s: 8}}}

# One train with an override, and one whose override is cleared.
- {post: /v1/yards/replayed/events, body: {event_id: o1, train_id: overridden, time: "2026-03-01T08:03:00Z", ready: {}}}
- {post: /v1/yards/replayed/events, body: {event_id: o2, train_id: overridden, time: "2026-03-01T08:04:00Z", override: {regime: main 1.2, reason: a new crew}}}
- {post: /v1/yards/replayed/events, body: {event_id: r1, train_id: released, time: "2026-03-01T08:05:00Z", ready: {}}}
- {post: /v1/yards/replayed/events, body: {event_id: r2, train_id: released, time: "2026-03-01T08:06:00Z", override: {regime: main 1.3}}}
- {post: /v1/yards/replayed/events, body: {event_id: r3, train_id: released, time: "2026-03-01T08:07:00Z", override_cleared: {}}}

# Trains that the adapters name.
- {post: /v1/yards/replayed/messages, file: consist/forecast.xml}
- {post: /v1/yards/replayed/messages, file: consist/composition.xml}
- {get: /v1/yards/replayed/state, want: {advice: {train_id: next, used_consist: true, used_weather: true}}}

# A yard with no hump, on the real clock, fed through NATS. Nothing in it changes with time alone.
- {run: yard create live/yard.yaml --yard live, server: true}
- {publish: hirka.v1.events.live, body: {event_id: l1, train_id: first, time: "$NOW", ready: {}}}
- {publish: hirka.v1.events.live, body: {event_id: l2, train_id: second, time: "$NOW", arrived: {cars: 57, ready_follows: true}}}
- {publish: hirka.v1.events.live, body: {event_id: l3, time: "$NOW", arrived: {}}}
- {get: /v1/yards/live/rejectedEvents, want: {rejected_events: [{event_id: l3, reason: INVALID}]}}
- {get: /v1/yards/live/state, want: {real_time: true, trains: [{train_id: first}, {train_id: second}], advice: {train_id: first}}}

# A yard with wrong reports, and the dispatcher's answers to them.
- {run: yard create live/yard.yaml --yard wrong, server: true}
- {post: /v1/yards/wrong/events, body: {event_id: a, train_id: ghost, time: "2026-03-01T06:00:00Z", arrived: {track: "1"}}}
- {post: /v1/yards/wrong/events, body: {event_id: a, train_id: done, time: "2026-03-01T07:00:00Z", arrived: {track: "2", second_track: "1"}}}
- {post: /v1/yards/wrong/events, body: {event_id: f, train_id: done, time: "2026-03-01T08:00:00Z", humping_finished: {regime: slow}}}
- {post: /v1/yards/wrong/events, body: {event_id: a, train_id: urgent, time: "2026-03-01T08:01:00Z", ready: {}}}
- {post: /v1/yards/wrong/events, body: {event_id: p, train_id: urgent, time: "2026-03-01T08:02:00Z", priority: {level: 2}}}
- {post: /v1/yards/wrong/events, body: {event_id: a, train_id: called, time: "2026-03-01T08:03:00Z", arrived: {}}}
- {post: /v1/yards/wrong/events, body: {event_id: next, train_id: called, time: "2026-03-01T08:04:00Z", hump_next: {}}}
- {post: /v1/yards/wrong/events, body: {event_id: c, train_id: twin, time: "2026-03-01T08:05:00Z", car_flagged: {position: 3, no_hump: true}}}
- {post: /v1/yards/wrong/events, body: {event_id: m, train_id: twin, time: "2026-03-01T08:06:00Z", merged: {into_train_id: called}}}
- {post: /v1/yards/wrong/events, body: {event_id: r, time: "2026-03-01T08:07:00Z", source: tms, roster: {train_ids: [called]}}}
- {post: /v1/yards/wrong/events, body: {event_id: d, time: "2026-03-01T08:08:00Z", corrects: r, corrects_source: tms, deleted: {}}}
- {post: /v1/yards/wrong/events, body: {event_id: o, time: "2026-03-01T08:09:00Z", hump_opened: {}}}
- {post: /v1/yards/wrong/events, body: {event_id: c, time: "2026-03-01T08:10:00Z", hump_closed: {reason: a retarder}}}
- {post: /v1/yards/wrong/events, body: {event_id: w, time: "2962-03-01T08:11:00Z", weather: {temperature_c: 20}}}
- {get: /v1/yards/wrong/state, want: {advice: {train_id: called, restricted_cars: [{position: 3}]}}}

# Jobs: a study that succeeds, one that fails, and another call.
- {post: /v1/studies, body: {id: done}, file: yard/study.yaml, under: study, with: {skip_sensitivity: true, search: {days: 30}}}
- {get: /v1/studies/done, want: {job: {state: JOB_STATE_SUCCEEDED}}}
- {post: /v1/studies, body: {id: failed}, file: yard/study.yaml, under: study, with: {method: METHOD_EXACT}}
- {get: /v1/studies/failed, want: {job: {state: JOB_STATE_FAILED}}}
- {run: job submit quarry wait quarry/wait.yaml --id wait, server: true}
- {get: /v1/jobs/wait, want: {state: JOB_STATE_SUCCEEDED}}

# With its peers away, the optimizer leaves a job in the queue.
- restart: [optimizer, gateway]
- {post: /v1/studies, body: {id: cancelled}, file: yard/study.yaml, under: study}
- {post: /v1/studies/cancelled/cancel, body: {}}
- {post: /v1/studies, body: {id: queued}, file: yard/study.yaml, under: study, with: {skip_sensitivity: true, search: {days: 20}}}
