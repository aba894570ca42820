# Puts a message in every stream that announces one, and a yard on the dispatcher's page.
- {run: yard create live/yard.yaml --yard south, server: true}
- {run: yard create live/yard.yaml --yard north, server: true}
- post: /v1/yards/south/events
  body: {event_id: e1, train_id: t1, time: "2026-03-01T10:00:00Z", ready: {}}
- {get: /v1/yards/south/state, want: {advice: {train_id: t1}}}
- post: /v1/yards/south/rejectedEvents
  body: {reason: UNREADABLE, message: not an event}
- {post: /v1/studies, body: {id: refused}, file: yard/study.yaml, under: study, with: {method: METHOD_EXACT}}
- {post: /v1/studies/refused/cancel, body: {}}
- {run: job submit quarry wait quarry/wait.yaml, server: true}
