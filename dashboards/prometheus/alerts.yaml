groups:
  - name: morozov
    rules:
      - alert: MorozovNoSilo
        expr: absent(up{job="morozov"} == 1)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No silo answers. Studies resume when one starts.

      - alert: MorozovSiloDown
        expr: up{job="morozov"} == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is down, or refuses Prometheus's token."

      - alert: MorozovSiloNotReady
        expr: morozov_ready == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} runs, but is out of the cluster or cannot reach the database."

      # One long solve stores nothing for a while either, so a busy worker counts as progress.
      - alert: MorozovStalled
        expr: >-
          max(morozov_queue_realisations) > 0
          and sum(rate(morozov_realisations_total[5m])) == 0
          and sum(morozov_workers_busy) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: Work is waiting, but nothing is being solved. Check the silos' workers and memory budgets.

      - alert: MorozovRealisationsFailing
        expr: sum(increase(morozov_realisations_total{status="failed"}[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: Realisations have failed. `morozov status` gives the reasons.

      - alert: MorozovRetrying
        expr: sum by (reason) (rate(morozov_retries_total[5m])) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Work keeps being retried ({{ $labels.reason }})."

      - alert: MorozovWritesSlow
        expr: histogram_quantile(0.95, sum by (le) (rate(morozov_write_duration_seconds_bucket[5m]))) > 3
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Commits take over 3 s, so the database is holding the cluster back.
