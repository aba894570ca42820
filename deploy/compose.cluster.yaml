# Three NATS nodes, each with a copy of every stream, so that any one may be lost. Add it to compose.yaml.
# The cluster starts empty: the single node's volume is left as it is.

x-node: &node
  image: ${NATS_IMAGE:-nats:2.15}
  command: --config /etc/nats/cluster.conf
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s
  logging: {driver: json-file, options: {max-size: 20m, max-file: "5"}}

x-files:
  - &server ./nats/server.conf:/etc/nats/server.conf:ro
  - &cluster ./nats/cluster.conf:/etc/nats/cluster.conf:ro
  - &access ${NATS_ACCESS:-./nats/open.conf}:/etc/nats/access.conf:ro
  - &tls ${NATS_TLS:-./nats/plain}:/etc/nats/tls:ro

services:
  yardqueue:
    command: >-
      yardqueue --nats=nats://nats:4222,nats://nats-2:4222,nats://nats-3:4222 --nats-replicas=3
      --peer=trainsets=trainsets:7400

  optimizer:
    command: >-
      optimizer --nats=nats://nats:4222,nats://nats-2:4222,nats://nats-3:4222 --nats-replicas=3
      --peer=trainsets=trainsets:7400 --peer=humpsim=humpsim:7400 --peer=yardqueue=yardqueue:7400 --peer=quarry=quarry:7400

  nats:
    command: --config /etc/nats/cluster.conf
    networks: {default: {}, routes: {aliases: [route-1]}}
    volumes: ["nats-1:/data", *cluster]

  nats-2:
    <<: *node
    environment: {NATS_NAME: nats-2}
    networks: {default: {}, routes: {aliases: [route-2]}}
    ports: ["127.0.0.1:${NATS_2_PORT:-4223}:4222"]
    volumes: ["nats-2:/data", *server, *cluster, *access, *tls]

  nats-3:
    <<: *node
    environment: {NATS_NAME: nats-3}
    networks: {default: {}, routes: {aliases: [route-3]}}
    ports: ["127.0.0.1:${NATS_3_PORT:-4224}:4222"]
    volumes: ["nats-3:/data", *server, *cluster, *access, *tls]

networks:
  routes: {internal: true}

volumes:
  nats-1:
  nats-2:
  nats-3:
