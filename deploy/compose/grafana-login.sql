-- Grafana's login, which can read the public views and nothing else. Run it with psql, as the user that the silos log in as.
\getenv password GRAFANA_DATABASE_PASSWORD
CREATE ROLE grafana LOGIN PASSWORD :'password';
ALTER ROLE grafana SET statement_timeout = '30s';

-- The first covers the views that exist, and the second those that a silo has yet to create.
GRANT SELECT ON ALL TABLES IN SCHEMA public TO grafana;
ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT SELECT ON TABLES TO grafana;
