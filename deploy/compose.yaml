# Hirka on one machine: five services, the gateway and NATS. docs/operations.md is the guide.
#
#   make image
#   docker compose -f deploy/compose.yaml up -d
#
# Nobody is asked for a token, and every port is published on loopback only. Add any of these with -f:
#
#   compose.tokens.yaml     tokens for the API, and a password for NATS
#   compose.tls.yaml        TLS too
#   compose.cluster.yaml    three NATS nodes
#   compose.telemetry.yaml  a collector, Jaeger, Prometheus and Grafana

x-contained: &contained
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s
  logging: {driver: json-file, options: {max-size: 20m, max-file: "5"}}

x-hirka: &hirka
  <<: *contained
  image: ${HIRKA_IMAGE:-hirka:latest}
  entrypoint: [/hirka, serve, "--grpc=0.0.0.0:7400", "--http=0.0.0.0:7480", --allow-unauthenticated, --http-host=gateway]

services:
  trainsets: {<<: *hirka, command: trainsets}
  humpsim: {<<: *hirka, command: humpsim}
  quarry: {<<: *hirka, command: quarry}

  yardqueue:
    <<: *hirka
    command: yardqueue --nats=nats://nats:4222 --peer=trainsets=trainsets:7400

  optimizer:
    <<: *hirka
    command: >-
      optimizer --nats=nats://nats:4222
      --peer=trainsets=trainsets:7400 --peer=humpsim=humpsim:7400 --peer=yardqueue=yardqueue:7400 --peer=quarry=quarry:7400

  gateway:
    <<: *hirka
    command: >-
      gateway
      --peer=trainsets=trainsets:7400 --peer=humpsim=humpsim:7400 --peer=yardqueue=yardqueue:7400
      --peer=quarry=quarry:7400 --peer=optimizer=optimizer:7400
    ports:
      - 127.0.0.1:${HIRKA_GRPC_PORT:-7400}:7400
      - 127.0.0.1:${HIRKA_HTTP_PORT:-7480}:7480

  nats:
    <<: *contained
    image: ${NATS_IMAGE:-nats:2.15}
    command: --config /etc/nats/server.conf
    environment: {NATS_NAME: nats-1}
    ports: ["127.0.0.1:${NATS_PORT:-4222}:4222"]
    volumes:
      - nats:/data
      - ./nats/server.conf:/etc/nats/server.conf:ro
      - ${NATS_ACCESS:-./nats/open.conf}:/etc/nats/access.conf:ro
      - ${NATS_TLS:-./nats/plain}:/etc/nats/tls:ro

volumes:
  nats:
