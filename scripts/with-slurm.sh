#!/usr/bin/env bash
# Runs a command beside a private one-node Slurm cluster on loopback, and then stops the cluster.
set -euo pipefail
PATH=$PATH:/usr/sbin
for program in munged slurmctld slurmd sbatch; do
  command -v $program >/dev/null || { echo "$program is missing: install slurmctld slurmd slurm-client munge" >&2; exit 2; }
done

scratch=$(mktemp -d)
chmod 755 "$scratch"
export SLURM_CONF=$scratch/slurm.conf GDPROVE_TEST_CLUSTER=1

stop() {
  [ ! -s "$scratch/slurmctld.pid" ] || timeout 10 scancel --me || true
  for daemon in slurmd slurmctld munged; do
    [ -s "$scratch/$daemon.pid" ] || continue
    pid=$(cat "$scratch/$daemon.pid")
    kill "$pid" || continue
    for _ in $(seq 100); do kill -0 "$pid" 2>/dev/null && sleep 0.1 || break; done
  done
  rm -rf "$scratch"
}
trap stop EXIT

# Ports that are free now, so that a real Slurm on this machine is neither in the way nor reached.
read -r controller_port node_port < <(node -e '
  const listening = () => new Promise((ready) => { const s = net.createServer().listen(0, "127.0.0.1", () => ready(s)); });
  Promise.all([listening(), listening()]).then((all) => { console.log(all.map((s) => s.address().port).join(" ")); all.forEach((s) => s.close()); });')

mkdir "$scratch/controller" "$scratch/node"
(umask 077 && head -c 128 /dev/urandom >"$scratch/munge.key")
cat >"$SLURM_CONF" <<CONF
ClusterName=gdprove
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$scratch/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny

SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=$controller_port
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmctldLogFile=$scratch/slurmctld.log
StateSaveLocation=$scratch/controller
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
MailProg=/bin/true

SlurmdPort=$node_port
SlurmdPidFile=$scratch/slurmd.pid
SlurmdLogFile=$scratch/slurmd.log
SlurmdSpoolDir=$scratch/node
# No cgroups, which a container seldom grants.
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides

NodeName=loopback NodeAddr=127.0.0.1 NodeHostname=$(hostname -s) CPUs=2
PartitionName=test Nodes=loopback Default=YES
CONF

munged --force --key-file="$scratch/munge.key" --socket="$scratch/munge.socket" --pid-file="$scratch/munged.pid" \
  --log-file="$scratch/munged.log" --seed-file="$scratch/munged.seed"
slurmctld
slurmd -N loopback
for _ in $(seq 60); do
  [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ] && { "$@"; exit; }
  sleep 0.5
done
echo "the cluster did not come up" >&2
tail -n 20 "$scratch"/*.log >&2
exit 1
