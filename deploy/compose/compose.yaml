# A cluster on one machine, with Prometheus and Grafana. In this folder:
#
#   ./make-secrets.sh
#   docker compose up --build --detach --scale silo=3

x-silo: &silo
  build:
    context: ../..
    dockerfile: deploy/Dockerfile
  environment:
    MOROZOV_DATABASE: postgres://morozov:${POSTGRES_PASSWORD:?run ./make-secrets.sh}@postgres/morozov
    MOROZOV_TOKEN: ${MOROZOV_TOKEN:?run ./make-secrets.sh}
    MOROZOV_WORKERS: ${MOROZOV_WORKERS:-2}
    MOROZOV_MEMORY: ${MOROZOV_MEMORY:-2GB}
  depends_on:
    postgres:
      condition: service_healthy
  restart: unless-stopped
  stop_grace_period: 40s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  # A silo like the others, but with a published port, which a scaled service cannot have.
  server:
    <<: *silo
    ports: ["127.0.0.1:5080:5080"]

  silo:
    <<: *silo

  postgres:
    image: postgres:18
    command: [postgres, -c, max_connections=300, -c, shared_buffers=1GB, -c, max_wal_size=4GB]
    environment:
      POSTGRES_USER: morozov
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run ./make-secrets.sh}
      GRAFANA_DATABASE_PASSWORD: ${GRAFANA_DATABASE_PASSWORD:?run ./make-secrets.sh}
    volumes:
      - postgres:/var/lib/postgresql
      - ./grafana-login.sql:/docker-entrypoint-initdb.d/grafana-login.sql:ro
    shm_size: 1gb
    healthcheck:
      # Over TCP, because the temporary server that sets up the database already answers on the socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=morozov]
      interval: 2s
      retries: 60
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    # Prometheus reads a token from a file, but not from a variable.
    entrypoint:
      - /bin/sh
      - -c
      - |
        printf %s "$$MOROZOV_TOKEN" > /tmp/morozov-token
        exec prometheus --config.file=/etc/prometheus/prometheus.yaml --storage.tsdb.path=/prometheus
    environment:
      MOROZOV_TOKEN: ${MOROZOV_TOKEN:?run ./make-secrets.sh}
    volumes:
      - prometheus:/prometheus
      - ./prometheus.yaml:/etc/prometheus/prometheus.yaml:ro
      - ../../dashboards/prometheus/alerts.yaml:/etc/prometheus/alerts.yaml:ro
    tmpfs: [/tmp]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:12.4.2
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_ADMIN_PASSWORD:?run ./make-secrets.sh}
      GF_SECURITY_SECRET_KEY: ${GRAFANA_SECRET_KEY:?run ./make-secrets.sh}
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/cluster.json
      GRAFANA_DATABASE_PASSWORD: ${GRAFANA_DATABASE_PASSWORD:?run ./make-secrets.sh}
    volumes:
      - grafana:/var/lib/grafana
      - ./grafana-datasources.yaml:/etc/grafana/provisioning/datasources/morozov.yaml:ro
      - ./grafana-dashboards.yaml:/etc/grafana/provisioning/dashboards/morozov.yaml:ro
      - ../../dashboards/grafana:/etc/grafana/dashboards:ro
    restart: unless-stopped

volumes:
  postgres:
  prometheus:
  grafana:
