#!/usr/bin/env bash
# Submits deploy/morozov.sbatch to a real Slurm, and cancels, requeues and times out its jobs. It takes about three minutes.
#
#   sudo tests/slurm/one-node.sh PATH/TO/morozov tests/slurm/check.sh [CASE...]
set -euo pipefail
umask 022
mkdir -m 777 /run/jobs
install -m 644 "$(dirname "$0")/../../deploy/morozov.sbatch" /run/jobs
cd /run/jobs

sql() { psql -XAtc "$1" "$MOROZOV_DATABASE"; }
stored() { sql "SELECT coalesce(max(done), 0) FROM studies WHERE name = '$study'"; }
has_stored_more_than() { [ "$(stored)" -gt "$1" ]; }
job_is() { [[ $(squeue --noheader --states=all --jobs="$job" --format=%T) =~ ^($1)$ ]]; }
printed() { grep -c -- "$1" "slurm-$job.out" || true; }

fail() {
  echo "$study: $1" >&2
  cat "slurm-$job.out" >&2
  exit 1
}

expect() { [ "$2" = "$3" ] || fail "$1 is '$2', not '$3'."; }

await() {
  local limit=$((SECONDS + 600))
  until "$@"; do
    [ $SECONDS -lt $limit ] || fail "Still not so after ten minutes: $*"
    sleep 0.2
  done
}

# Each case has a seed of its own, since studies share the results of equal scenarios.
write() {
  cat >"$study.yaml" <<STUDY
domain: {shape: disk, h: 1/20}
solution: cubic
noise: {level: 5%, seed: $(cksum <<<"$study $1" | cut -c1-6), replicates: $1}
STUDY
}

submit() { job=$(runuser -u nobody -- sbatch --parsable --nodes=1 "$@" morozov.sbatch "$study.yaml"); }

start_long_job() {
  write 100000
  submit
  await has_stored_more_than 0
}

ends_as() {
  await job_is 'COMPLETED|FAILED|CANCELLED|TIMEOUT'
  job_is "$1" || fail "The job did not end as $1."
  expect "The number of silos that did not leave" "$(sql "SELECT count(*) FROM morozov_data.silos WHERE status <> 'Dead'")" 0
  expect "The number of failed realisations" "$(sql "SELECT count(*) FROM results WHERE status = 'failed'")" 0
}

completes_with() {
  ends_as COMPLETED
  expect "The stored study" "$(sql "SELECT count(DISTINCT replicate) || ' ' || count(*) FROM results WHERE study = '$study'")" "$1 $1"
  expect "The number of tables" "$(printed '95% interval')" 1
}

whole() {
  write 100
  submit
  completes_with 100
  expect "The number of workers" "$(sql "SELECT DISTINCT workers FROM morozov_data.silos")" "$(nproc)"
}

cancelled() {
  start_long_job
  scancel "$job"
  ends_as CANCELLED
  [ "$(stored)" -lt 100000 ] || fail "It was not stopped."
  submit
  completes_with 100000
  expect "The number of resumptions" "$(printed 'stored already')" 1
}

requeued() {
  start_long_job
  scontrol requeue "$job"
  await job_is PENDING
  [ "$(stored)" -lt 100000 ] || fail "It was not stopped."
  completes_with 100000
  expect "The number of submissions in the output" "$(printed Submitted)" 1
}

# An earlier study has the name, and the job is requeued before it has submitted its own.
requeued-early() {
  write 10
  morozov run "$study.yaml" >/dev/null 2>&1
  write 20
  mkdir -m 777 slow
  printf '#!/bin/sh\n[ -e slow/begun ] || { touch slow/begun; exec sleep 600; }\nexec /run/bin/morozov "$@"\n' >slow/morozov
  chmod 755 slow/morozov
  PATH=$PWD/slow:$PATH submit
  await test -e slow/begun
  scontrol requeue "$job"
  completes_with 20
}

study-cancelled() {
  start_long_job
  scontrol requeuehold "$job"
  await job_is PENDING
  morozov cancel "$study" >/dev/null 2>&1
  local before
  before=$(stored)
  scontrol release "$job"
  ends_as FAILED
  expect "The study" "$(sql "SELECT state || ' ' || done FROM studies WHERE name = '$study'")" "cancelled $before"
}

out-of-time() {
  write 10000000
  submit --time=1
  ends_as TIMEOUT
  has_stored_more_than 0 || fail "Nothing was kept."
}

killed-silo() {
  start_long_job
  scancel --signal=KILL "$job.0"
  completes_with 100000
}

# The job is cancelled while its script does the work that the nodes left.
cancelled-late() {
  start_long_job
  scancel --signal=KILL "$job.0"
  await grep -q 'Not every node' "slurm-$job.out"
  await has_stored_more_than $(($(stored) + 10000))
  scancel "$job"
  await job_is CANCELLED
  expect "The number of orderly stops" "$(printed Interrupted)" 1
}

cases=(whole cancelled requeued requeued-early study-cancelled killed-silo cancelled-late out-of-time)
[ $# -eq 0 ] || cases=("$@")
for study in "${cases[@]}"; do
  started=$SECONDS
  "$study"
  echo "$study: passed in $((SECONDS - started)) s"
done
