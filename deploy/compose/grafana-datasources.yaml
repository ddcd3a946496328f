apiVersion: 1

datasources:
  - name: Morozov metrics
    uid: morozov-prometheus
    type: prometheus
    access: proxy
    url: http://prometheus:9090
    isDefault: true

  - name: Morozov results
    uid: morozov-postgres
    type: grafana-postgresql-datasource
    url: postgres:5432
    user: grafana
    jsonData:
      database: morozov
      sslmode: disable
      postgresVersion: 1500
      maxOpenConns: 10
    secureJsonData:
      password: ${GRAFANA_DATABASE_PASSWORD}
