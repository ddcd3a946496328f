global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yaml

scrape_configs:
  # The dashboard and the alerts select this job by its name.
  - job_name: morozov
    authorization:
      credentials_file: /tmp/morozov-token
    # Compose gives a service's name one address for each of its containers.
    dns_sd_configs:
      - names: [server, silo]
        type: A
        port: 5080
        refresh_interval: 15s
