# Traces through a collector to Jaeger, and metrics in Prometheus and Grafana. Add it to compose.yaml.

x-traced: &traced
  environment:
    OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4318
    OTEL_METRICS_EXPORTER: none # Prometheus scrapes them

services:
  trainsets: *traced
  humpsim: *traced
  quarry: *traced
  yardqueue: *traced
  optimizer: *traced
  gateway: *traced

  collector:
    image: ${COLLECTOR_IMAGE:-otel/opentelemetry-collector:0.139.0}
    restart: unless-stopped
    command: --config /etc/collector.yaml
    volumes: ["./telemetry/collector.yaml:/etc/collector.yaml:ro"]

  jaeger: # keeps its traces in memory
    image: ${JAEGER_IMAGE:-jaegertracing/all-in-one:1.75.0}
    restart: unless-stopped
    command: --memory.max-traces=100000 --collector.otlp.grpc.host-port=0.0.0.0:4317
    ports: ["127.0.0.1:${JAEGER_PORT:-16686}:16686"]

  prometheus:
    image: ${PROMETHEUS_IMAGE:-prom/prometheus:v3.5.0}
    restart: unless-stopped
    ports: ["127.0.0.1:${PROMETHEUS_PORT:-9090}:9090"]
    volumes:
      - prometheus:/prometheus
      - ${PROMETHEUS_CONFIG:-./telemetry/prometheus.yaml}:/etc/prometheus/prometheus.yml:ro
      - ./telemetry/alerts.yaml:/etc/prometheus/alerts.yaml:ro
      - ${PROMETHEUS_TOKEN:-./telemetry/no.token}:/etc/prometheus/token:ro
      - ${PROMETHEUS_CA:-./telemetry/no.token}:/etc/prometheus/ca.crt:ro

  grafana: # anyone on this machine may look, and nobody may sign in to change anything
    image: ${GRAFANA_IMAGE:-grafana/grafana:12.1.0}
    restart: unless-stopped
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/hirka.json
    ports: ["127.0.0.1:${GRAFANA_PORT:-3000}:3000"]
    volumes:
      - ./telemetry/grafana-sources.yaml:/etc/grafana/provisioning/datasources/hirka.yaml:ro
      - ./telemetry/dashboard.json:/etc/grafana/dashboards/hirka.json:ro

volumes:
  prometheus:
