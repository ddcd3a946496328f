#!/usr/bin/env bash
# Records what a release stores and promises, in a folder named after its version. Needs curl, psql and pg_dump.
# It runs the studies in studies/VERSION, and saves the fields that fields.txt there names.
# Usage: make.sh PATH/TO/RELEASED/morozov
set -euo pipefail
morozov=$(realpath "${1:?Give the path of a released morozov.}")
here=$(dirname "$(realpath "$0")")
version=$("$morozov" --version)
out=$here/${version%+*}
mkdir "$out" "$out/exports" "$out/fields"

work=$(mktemp -d)
unset "${!MOROZOV_@}"
export MOROZOV_HOME=$work/home
cp "$here/studies/${version%+*}"/* "$work"
cd "$work"

# With no workers it solves nothing, and keeps the private database up.
"$morozov" serve --no-token --workers 0 --urls http://127.0.0.1:0 2>serve.log &
server=$!
trap 'kill $server; wait $server; rm -rf "$work"' EXIT
until url=$(grep -o 'http://127.0.0.1:[0-9]*' serve.log); do kill -0 $server; sleep 0.2; done
read -r _ PGPORT <home/postgres/address || true
PGPASSWORD=$(cat home/postgres/password)
export PGHOST=127.0.0.1 PGPORT PGUSER=morozov PGPASSWORD PGDATABASE=postgres

curl -fsS "$url/openapi/v1.json" | sed "s|$url|http://127.0.0.1:5080|" >"$out/openapi.json"
curl -fsS "$url/api/schema" >"$out/study.schema.json"
for command in $("$morozov" --help | sed -n '/^Commands:/,$ s/^  \([a-z]\+\).*/\1/p'); do
  "$morozov" "$command" --help
done >"$out/help.txt"
psql -X --csv >"$out/views.csv" -c "
  SELECT table_name, ordinal_position, column_name, udt_name FROM information_schema.columns WHERE table_schema = 'public' ORDER BY 1, 2"

# An interruption would stop at another place each time. So a part runs first, with one replicate and the lines marked #first,
# and then the whole is only submitted. Where the part has fewer scenarios, it stays as NAME@1.
mkdir first
cp "$here/studies/${version%+*}"/* first
for file in *.yaml; do
  if [[ $file == *-finished.yaml ]]; then
    "$morozov" run "$file"
  else
    sed 's/replicates: [0-9]*/replicates: 1/; s/^#first //' "$file" >"first/$file"
    "$morozov" run "first/$file"
    "$morozov" run "$file" --detach
  fi
  [[ $file != *-cancelled.yaml ]] || "$morozov" cancel "${file%.yaml}"
done

# Plain statements, which any client can restore. The silos' rows would name this machine.
pg_dump --inserts --no-owner --no-privileges --exclude-table-data=morozov_data.silos | grep -v '^\(--\|\\\|$\)' >"$out/database.sql"

for file in *.yaml; do
  "$morozov" resume "${file%.yaml}"
  "$morozov" export "${file%.yaml}" --out "$out/exports/${file%.yaml}.csv"
done
psql -X --csv >"$out/probes.csv" -c "SELECT * FROM probes WHERE study NOT LIKE '%@%' ORDER BY study, scenario, replicate, probe, time"

# The tests read the study and the scenario from the file's name.
while read -r study format condition; do
  scenario=$(psql -XAtc "SELECT left(min(scenario), 8) FROM results WHERE study = '$study' AND $condition")
  "$morozov" field "$study" --scenario "$scenario" --out "$out/fields/$study.$scenario.$format"
done <fields.txt
