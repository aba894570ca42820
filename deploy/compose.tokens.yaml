# Tokens for the API, and a password for NATS. Add it to compose.yaml, once make-secrets has been run.

x-guarded: &guarded
  entrypoint: [/hirka, serve, "--grpc=0.0.0.0:7400", "--http=0.0.0.0:7480", --callers=/etc/hirka/callers.yaml, --peer-token-file=/etc/hirka/peer.token]
  volumes: ["${HIRKA_SECRETS:-./secrets}/hirka:/etc/hirka:ro"]

x-stateful: &stateful
  <<: *guarded
  entrypoint: [/hirka, serve, "--grpc=0.0.0.0:7400", "--http=0.0.0.0:7480", --callers=/etc/hirka/callers.yaml, --peer-token-file=/etc/hirka/peer.token,
    --nats-secret-file=/etc/hirka/nats.secret]

services:
  trainsets: *guarded
  humpsim: *guarded
  quarry: *guarded
  gateway: *guarded
  yardqueue: *stateful
  optimizer: *stateful

  nats:
    # This stops a stack from starting with tokens for the API and an open NATS behind it.
    volumes: ["${NATS_ACCESS:?set it to the nats/access.conf that make-secrets wrote}:/etc/nats/access.conf:ro"]
