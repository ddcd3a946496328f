#!/bin/bash
# Runs one study with a silo on each node, and prints its table. Submit it again to resume a job that ran out of time.
#
#   export MOROZOV_DATABASE=postgres://user@host/morozov
#   sbatch --nodes=8 deploy/morozov.sbatch study.yaml
#
#SBATCH --job-name=morozov
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --time=01:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --no-kill

set -euo pipefail
study=${1:?Name the study file}
: "${MOROZOV_DATABASE:?Set it to a PostgreSQL that every node can reach}"

# Submitting sets a cancelled study running, so it happens once: not on every node, and not again when Slurm requeues the job.
# A job can be requeued before it has got that far, so its comment records the submission.
job=${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}
comment=$(squeue --noheader --jobs="$job" --format=%k) || comment=
if [[ $comment != *morozov-submitted ]]; then
  morozov run --detach "$study"
  scontrol update JobId="$job" Comment="${comment/#(null)/} morozov-submitted" ||
    echo "If this job is requeued, it will submit the study again." >&2
fi

# shellcheck disable=SC2016 # Each node must expand its own host name.
srun --cpu-bind=none --kill-on-bad-exit=0 --no-kill --wait=0 \
  bash -c 'exec morozov run "$1" --attach --advertised-address "${MOROZOV_ADVERTISED_ADDRESS:-$(hostname)}" > /dev/null' silo "$study" ||
  echo "Not every node saw the study to its end; this one does whatever is left." >&2

# In place of the shell, whose end at a SIGTERM would leave the silo no time to store its work.
exec morozov run "$study" --attach --advertised-address "${MOROZOV_ADVERTISED_ADDRESS:-$(hostname)}"
