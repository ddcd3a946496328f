apiVersion: 1

providers:
  - name: morozov
    folder: Morozov
    type: file
    options:
      path: /etc/grafana/dashboards
