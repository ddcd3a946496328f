# promtool test rules dashboards/prometheus/alerts.test.yaml
# A check with no exp_alerts expects silence.

rule_files: [alerts.yaml]

tests:
  - name: One silo left is enough, and none is not
    interval: 1m
    input_series:
      - {series: 'up{job="morozov", instance="a"}', values: 1x2 0x20}
      - {series: 'up{job="morozov", instance="b"}', values: 1x9 stale}
    alert_rule_test:
      - {alertname: MorozovNoSilo, eval_time: 9m}
      - alertname: MorozovNoSilo
        eval_time: 13m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: No silo answers. Studies resume when one starts.

  - name: A restart is no alarm, but staying down is
    interval: 1m
    input_series:
      - {series: 'up{job="morozov", instance="a"}', values: 1 0 1x5 0x9}
      - {series: 'up{job="other", instance="b"}', values: 0x20}
    alert_rule_test:
      - {alertname: MorozovSiloDown, eval_time: 1m}
      - {alertname: MorozovSiloDown, eval_time: 3m}
      - alertname: MorozovSiloDown
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: warning, job: morozov, instance: a}
            exp_annotations:
              summary: "a is down, or refuses Prometheus's token."

  - name: A silo stays unready
    interval: 1m
    input_series:
      - {series: 'morozov_ready{instance="a"}', values: 0 1x5 0x9}
    alert_rule_test:
      - {alertname: MorozovSiloNotReady, eval_time: 0m}
      - {alertname: MorozovSiloNotReady, eval_time: 5m}
      - alertname: MorozovSiloNotReady
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations:
              summary: "a runs, but is out of the cluster or cannot reach the database."

  - name: Neither an empty queue nor a long solve is a stall
    interval: 1m
    input_series:
      - {series: 'morozov_queue_realisations', values: 0x14 100x40}
      - {series: 'morozov_realisations_total{status="solved"}', values: 7x55}
      - {series: 'morozov_workers_busy', values: 0x14 1x14 0x25}
    alert_rule_test:
      - {alertname: MorozovStalled, eval_time: 14m}
      - {alertname: MorozovStalled, eval_time: 29m}
      - alertname: MorozovStalled
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: Work is waiting, but nothing is being solved. Check the silos' workers and memory budgets.

  - name: Only failures count, and the alert clears
    interval: 1m
    input_series:
      - {series: 'morozov_realisations_total{status="below-floor"}', values: 0+5x30}
      - {series: 'morozov_realisations_total{status="failed"}', values: 0x9 3x20}
    alert_rule_test:
      - {alertname: MorozovRealisationsFailing, eval_time: 9m}
      - {alertname: MorozovRealisationsFailing, eval_time: 25m}
      - alertname: MorozovRealisationsFailing
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Realisations have failed. `morozov status` gives the reasons.

  - name: One lost silo is no alarm, but steady retries are
    interval: 1m
    input_series:
      - {series: 'morozov_retries_total{reason="lost"}', values: 0 8x30}
      - {series: 'morozov_retries_total{reason="write"}', values: 0+1x30}
    alert_rule_test:
      - {alertname: MorozovRetrying, eval_time: 5m}
      - alertname: MorozovRetrying
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, reason: write}
            exp_annotations:
              summary: "Work keeps being retried (write)."

  - name: Commits become slow
    interval: 1m
    input_series:
      - {series: 'morozov_write_duration_seconds_bucket{le="3"}', values: 0+60x15 900x20}
      - {series: 'morozov_write_duration_seconds_bucket{le="10"}', values: 0+60x36}
      - {series: 'morozov_write_duration_seconds_bucket{le="+Inf"}', values: 0+60x36}
    alert_rule_test:
      - {alertname: MorozovWritesSlow, eval_time: 15m}
      - alertname: MorozovWritesSlow
        eval_time: 32m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Commits take over 3 s, so the database is holding the cluster back.
