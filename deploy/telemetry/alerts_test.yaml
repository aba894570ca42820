# Made-up series for the alerts on NATS and on a stuck train. Run it with `promtool test rules alerts_test.yaml`.
rule_files: [alerts.yaml]
tests:
  - interval: 1m
    input_series:
      # One replica loses NATS at minute 5, in the middle of a write. Another cannot write from minute 10.
      - {series: 'hirka_nats_reachable{process="yardqueue", instance="a"}', values: 1x4 0x15}
      - {series: 'hirka_nats_writable{instance="a", stream="HIRKA_STATES"}', values: 1x4 0x15}
      - {series: 'hirka_nats_reachable{process="optimizer", instance="b"}', values: 1x20}
      - {series: 'hirka_nats_writable{instance="b", stream="HIRKA_ADVICE"}', values: 1x9 0x10}
      - {series: 'hirka_yard_next_train_wait_seconds{yard="north"}', values: 0+60x200}
    alert_rule_test:
      - {alertname: HirkaNATSOutOfReach, eval_time: 5m}
      - alertname: HirkaNATSOutOfReach
        eval_time: 7m
        exp_alerts:
          - exp_labels: {process: yardqueue, severity: critical}
            exp_annotations: {summary: "A replica of yardqueue cannot reach NATS, or NATS has no quorum."}
      - {alertname: HirkaNATSCannotWrite, eval_time: 9m}
      - alertname: HirkaNATSCannotWrite
        eval_time: 12m
        exp_alerts:
          - exp_labels: {stream: HIRKA_ADVICE, severity: critical}
            exp_annotations: {summary: "NATS cannot write HIRKA_ADVICE. Free its disk, and start the node again."}
      - {alertname: HirkaTrainStuck, eval_time: 180m}
      - alertname: HirkaTrainStuck
        eval_time: 181m
        exp_alerts:
          - exp_labels: {yard: north, severity: warning}
            exp_annotations: {summary: "One train has been the next in north for 3 hours. Its source may have stopped reporting."}
