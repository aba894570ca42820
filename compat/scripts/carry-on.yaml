# Work that goes on from the folder that write.yaml left.

# Repeats are known: of a train in the yard, of one that has left, and of an adapter's message.
- post: /v1/yards/replayed/events
  body: {event_id: n5, train_id: next, time: "2026-03-01T08:01:00Z", ready: {}}
  want: {repeated: true}
- post: /v1/yards/replayed/events
  body: {event_id: g1, source: tms, train_id: gone, time: "2026-03-01T06:00:00Z", arrived: {track: "1", cars: 50}}
  want: {repeated: true}
- {publish: hirka.v1.messages.replayed, file: consist/composition.xml, want: {outcomes: [{repeated: true}]}}

# A new event makes the server work the state out again, from every stored report.
- post: /v1/yards/replayed/events
  body: {event_id: x1, train_id: released, time: "2026-03-01T07:50:00Z", arrived: {track: "5"}}
  want: {repeated: false}
- get: /v1/yards/replayed/state
  want:
    real_time: false
    weather: {temperature_c: -10, wind_speed_m_s: 8}
    trains:
      - {train_id: humping, phase: TRAIN_PHASE_HUMPING}
      - train_id: next
        train_number: "2001"
        phase: TRAIN_PHASE_READY
        track: "2"
        arrival_time: "2026-03-01T07:40:00Z"
        cars_without_destination: 0
        restricted_cars: [{no_hump: true}, {dangerous: true, marks: [UN 1203]}, {handle_with_care: true}, {faulty: true}]
      - {train_id: overridden, override_regime: main 1.2, override_reason: a new crew}
      - {train_id: released, track: "5", override_regime: ""}
    expected_trains:
      - {has_consist: true}
      - {train_id: withdrawn, phase: TRAIN_PHASE_EXPECTED, cars: 41}

# The adapter finds its train again, and a late report does not bring back one that has left or is cancelled.
- {post: /v1/yards/replayed/messages, file: consist/arrival.xml}
- {post: /v1/yards/replayed/events, body: {event_id: x2, train_id: gone, time: "2026-03-01T06:31:00Z", ready: {}}}
- {post: /v1/yards/replayed/events, body: {event_id: x3, train_id: cancelled, time: "2026-03-01T07:01:00Z", ready: {}}}

# The advice goes on.
- {post: /v1/yards/replayed/events, body: {event_id: x4, train_id: humping, time: "2026-03-01T09:05:00Z", humping_finished: {}}}
- {post: /v1/yards/replayed/events, body: {event_id: x5, train_id: next, time: "2026-03-01T09:06:00Z", humping_started: {}}}
- get: /v1/yards/replayed/state
  want:
    trains: [{train_id: next}, {train_id: overridden}, {train_id: released}, {has_consist: true}]
    expected_trains: [{train_id: withdrawn}]
    advice: {train_id: overridden, regime: main 1.2, basis: ADVICE_BASIS_OVERRIDE, frozen: {train_id: next}}

# The consumer of events goes on where it stopped, and sets nothing aside twice.
- {publish: hirka.v1.events.live, body: {event_id: x6, train_id: first, time: "$NOW", humping_finished: {}}}
- {get: /v1/yards/live/state, want: {real_time: true, trains: [{train_id: second}], advice: {train_id: second, regime: slow}}}
- {get: /v1/yards/live/rejectedEvents, want: {rejected_events: [{event_id: l3}]}}

# A misdated report still outranks nothing, and the ghost, the merge, the turn and the closure stand.
- {post: /v1/yards/wrong/events, body: {event_id: x7, time: "2026-03-01T08:12:00Z", weather: {temperature_c: -5}}}
- get: /v1/yards/wrong/state
  want:
    weather: {temperature_c: -5}
    closure: {reason: a retarder}
    trains:
      - {train_id: called, merged_ids: [twin], restricted_cars: [{position: 3, no_hump: true}]}
      - {train_id: urgent, priority: 2, doubt: TRAIN_DOUBT_UNSPECIFIED}
      - {train_id: ghost, doubt: TRAIN_DOUBT_TRACK_REUSED}

# The job that was left in the queue is run.
- {get: /v1/studies/queued, want: {job: {state: JOB_STATE_SUCCEEDED}}}
- {get: /v1/studies/queued/result, want: {result: {appraisal: {search: {days: 20}}}}}
