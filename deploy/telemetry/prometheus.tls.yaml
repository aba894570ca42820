# prometheus.yaml, for a stack with TLS.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yaml]

scrape_configs:
  - job_name: hirka
    authorization: {credentials_file: token}
    scheme: https
    tls_config: {ca_file: ca.crt, server_name: gateway} # the services share a certificate
    dns_sd_configs: # a name has an address for each replica
      - names: [gateway, humpsim, optimizer, quarry, trainsets, yardqueue]
        type: A
        port: 7480
    relabel_configs:
      - {source_labels: [__meta_dns_name], target_label: process}
