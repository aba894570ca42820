groups:
  - name: hirka
    rules:
      - alert: HirkaServiceDown
        # A container that has stopped leaves DNS, and its target goes with it.
        expr: max by (process) (max_over_time(up{job="hirka"}[1d])) unless max by (process) (up{job="hirka"}) == 1
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "No replica of {{ $labels.process }} answers."}

      - alert: HirkaNATSOutOfReach
        expr: min by (process) (hirka_nats_reachable) == 0
        for: 1m # an election takes some seconds
        labels: {severity: critical}
        annotations: {summary: "A replica of {{ $labels.process }} cannot reach NATS, or NATS has no quorum."}

      - alert: HirkaNATSCannotWrite
        # A failed write is tried again only while NATS answers, so without the second part this would repeat the alert above.
        expr: min by (stream) (hirka_nats_writable and on (instance) hirka_nats_reachable == 1) == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "NATS cannot write {{ $labels.stream }}. Free its disk, and start the node again."}

      - alert: HirkaCallsFail
        expr: >-
          sum by (process) (rate(rpc_server_call_duration_seconds_count{rpc_response_status_code=~"INTERNAL|UNKNOWN|UNAVAILABLE|DEADLINE_EXCEEDED"}[5m]))
          / sum by (process) (rate(rpc_server_call_duration_seconds_count[5m])) > 0.05
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "{{ $value | humanizePercentage }} of the calls to {{ $labels.process }} fail. Check NATS and its peers."}

      - alert: HirkaAdviceBehind
        expr: max by (consumer) (hirka_consumer_lag) > 50
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.consumer }} is {{ $value }} messages behind, so advice is late."}

      - alert: HirkaTrainStuck
        expr: max by (yard) (hirka_yard_next_train_wait_seconds) > 3 * 3600
        labels: {severity: warning}
        annotations: {summary: "One train has been the next in {{ $labels.yard }} for 3 hours. Its source may have stopped reporting."}

      - alert: HirkaEventsRejected
        # A yard's counter appears with its first rejection, which increase alone would miss.
        expr: >-
          sum by (yard) (increase(hirka_yard_rejected_events_total[15m])) > 0
          or sum by (yard) (hirka_yard_rejected_events_total unless hirka_yard_rejected_events_total offset 15m)
        labels: {severity: warning}
        annotations: {summary: "Events for {{ $labels.yard }} were set aside. 'hirka yard rejected' says why."}
