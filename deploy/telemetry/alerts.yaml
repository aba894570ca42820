groups:
  - name: hirka
    rules:
      - alert: HirkaServiceDown
        # A container that has stopped leaves DNS, and its target goes with it.
        expr: max by (process) (max_over_time(up{job="hirka"}[1d])) unless max by (process) (up{job="hirka"}) == 1
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "No replica of {{ $labels.process }} answers."}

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
        expr: max by (yard) (hirka_yard_advice_age_seconds) > 3 * 3600
        labels: {severity: warning}
        annotations: {summary: "The next train in {{ $labels.yard }} has had the same advice for 3 hours. Its source may have stopped reporting."}

      - alert: HirkaEventsRejected
        # A yard's counter appears with its first rejection, which increase alone would miss.
        expr: >-
          sum by (yard) (increase(hirka_yard_rejected_events_total[15m])) > 0
          or sum by (yard) (hirka_yard_rejected_events_total unless hirka_yard_rejected_events_total offset 15m)
        labels: {severity: warning}
        annotations: {summary: "Events for {{ $labels.yard }} were set aside. 'hirka yard rejected' says why."}
