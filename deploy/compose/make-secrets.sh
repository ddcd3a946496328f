#!/bin/sh
# Writes random secrets to .env, where Compose finds them.
set -eu
cd "$(dirname "$0")"

if [ -e .env ]; then
  echo ".env exists and is left as it is: the database was set up with its passwords." >&2
  exit 0
fi

umask 077
{
  echo "COMPOSE_PROJECT_NAME=morozov"
  for name in MOROZOV_TOKEN POSTGRES_PASSWORD GRAFANA_ADMIN_PASSWORD GRAFANA_DATABASE_PASSWORD GRAFANA_SECRET_KEY; do
    echo "$name=$(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')"
  done
} > .env
echo "Wrote $PWD/.env" >&2
