#!/usr/bin/env bash
# Runs a command beside a Slurm of one node and a PostgreSQL. They have namespaces of their own, so no other process can reach
# them, the machine's own Slurm is left alone, and everything ends with the command.
# Needs root, and Debian's slurm-wlm, munge, postgresql and iproute2.
#
#   tests/slurm/one-node.sh PATH/TO/morozov COMMAND...
set -euo pipefail
if [ $$ -ne 1 ]; then
  [ $# -ge 2 ] || { echo "Usage: $0 PATH/TO/morozov COMMAND..." >&2; exit 2; }
  exec unshare --net --uts --mount --ipc --pid --fork --kill-child --mount-proc "$0" "$@"
fi

mount -t tmpfs -o mode=755 tmpfs /run
umask 022
mkdir /run/{bin,program,munge,slurm,slurm/state,slurm/spool}

# Jobs run as an ordinary user, who may be unable to reach the program where it lies.
program=$(realpath "$1")
mount --bind "$(dirname "$program")" /run/program
ln -s "/run/program/$(basename "$program")" /run/bin/morozov
shift
unset "${!MOROZOV_@}" "${!SLURM_@}" "${!SBATCH_@}" "${!PG@}"
export PATH=/run/bin:$PATH:/usr/sbin SLURM_CONF=/run/slurm/slurm.conf MOROZOV_HOME=/run/home

# As on a cluster, the node's name does not lead to loopback.
hostname node1
ip link set lo up
ip address add 192.0.2.1/32 dev lo
printf '127.0.0.1 localhost\n192.0.2.1 node1\n' >/run/hosts
mount --bind /run/hosts /etc/hosts

cat >"$SLURM_CONF" <<CONF
ClusterName=check
SlurmctldHost=node1
SlurmUser=root
StateSaveLocation=/run/slurm/state
SlurmdSpoolDir=/run/slurm/spool
SlurmctldLogFile=/run/slurm/slurmctld.log
SlurmdLogFile=/run/slurm/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/affinity
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
# A requeued job waits this long, in place of two minutes.
AuthInfo=cred_expire=10
$(slurmd -C | head -1)
PartitionName=all Nodes=node1 Default=YES
CONF

mungekey --keyfile /run/munge/key
munged --key-file /run/munge/key --log-file /run/munge/log --seed-file /run/munge/seed
slurmctld
slurmd

morozov database >/run/reader-url 2>/dev/null &
until [ -s /run/reader-url ]; do kill -0 $!; sleep 0.2; done
read -r _ port </run/home/postgres/address || true
MOROZOV_DATABASE="postgres://morozov:$(cat /run/home/postgres/password)@127.0.0.1:$port/postgres"
export MOROZOV_DATABASE

"$@"
