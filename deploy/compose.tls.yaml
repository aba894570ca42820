# TLS on every port, and between the services. Add it after compose.tokens.yaml, once make-certificates has been run.

x-secure: &secure
  entrypoint: [/hirka, serve, "--grpc=0.0.0.0:7400", "--http=0.0.0.0:7480", --callers=/etc/hirka/callers.yaml, --peer-token-file=/etc/hirka/peer.token,
    --tls-cert=/etc/hirka/tls.crt, --tls-key=/etc/hirka/tls.key, --peer-ca=/etc/hirka/ca.crt]
  healthcheck: {test: [CMD, /hirka, health, --tls-ca=/etc/hirka/ca.crt]}

x-stateful: &stateful
  <<: *secure
  entrypoint: [/hirka, serve, "--grpc=0.0.0.0:7400", "--http=0.0.0.0:7480", --callers=/etc/hirka/callers.yaml, --peer-token-file=/etc/hirka/peer.token,
    --tls-cert=/etc/hirka/tls.crt, --tls-key=/etc/hirka/tls.key, --peer-ca=/etc/hirka/ca.crt,
    --nats-secret-file=/etc/hirka/nats.secret, --nats-ca=/etc/hirka/ca.crt]

services:
  trainsets: *secure
  humpsim: *secure
  quarry: *secure
  gateway: *secure
  yardqueue: *stateful
  optimizer: *stateful

  nats:
    volumes: ["${NATS_TLS:?set it to the folder nats that make-certificates wrote to}:/etc/nats/tls:ro"]
