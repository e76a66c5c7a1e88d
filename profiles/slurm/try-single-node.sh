#!/usr/bin/env bash
# Runs the small config through a real single-node Slurm, and compares the bytes with a local run.
#
#     sudo profiles/slurm/try-single-node.sh [PYTHON]        PYTHON defaults to .venv/bin/python
#
# For Debian or Ubuntu. It installs Slurm's packages if they are missing, and leaves them installed.
# The daemons get a temporary config and key, and namespaces of their own: loopback is their only
# network, and none of them can outlive this script. Both runs are made in temporary copies.
set -euo pipefail
export PATH=$PATH:/usr/sbin:/sbin

script=$(realpath "$0")
project=$(dirname "$(dirname "$(dirname "$script")")")
python=$(realpath --no-symlinks "${1:-$project/.venv/bin/python}")

fail() {
  echo "$*" >&2
  exit 1
}

install_slurm() {
  if hash slurmctld slurmd sbatch munged ip 2>/dev/null; then return; fi
  local new=()
  hash slurmctld 2>/dev/null || new+=(slurmctld)
  hash slurmd 2>/dev/null || new+=(slurmd)
  hash munged 2>/dev/null || new+=(munge)
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
    "${new[@]}" slurm-client iproute2 >/dev/null
  # Installing a service also starts it.
  if [[ -d /run/systemd/system && ${#new[@]} -gt 0 ]]; then systemctl disable --now "${new[@]}"; fi
}

start_slurm() {
  hostname localhost
  ip link set lo up
  ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, the C library resolves no name for Slurm
  mkdir "$work"/{bin,state,spool}
  (umask 077 && head -c 1024 /dev/urandom >"$work/munge.key")
  cat >"$work/slurm.conf" <<CONFIG
ClusterName=gengof
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
# A job that passes the memory that its rule declares is killed.
JobAcctGatherType=jobacct_gather/linux
JobAcctGatherParams=OverMemoryKill
JobAcctGatherFrequency=2
MinJobAge=3600
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=3500
PartitionName=main Nodes=localhost Default=YES State=UP
CONFIG
  # Snakemake's executor clears the SLURM_ variables, so each command is handed the config anew.
  for command in sbatch scancel scontrol sinfo squeue srun; do
    printf '#!/bin/sh\nSLURM_CONF=%q exec %q "$@"\n' "$work/slurm.conf" "$(command -v $command)" \
      >"$work/bin/$command"
    chmod +x "$work/bin/$command"
  done
  PATH=$work/bin:$PATH

  munged --foreground --key-file "$work/munge.key" --socket "$work/munge.socket" \
    --pid-file "$work/munge.pid" --seed-file "$work/munge.seed" &>"$work/munged.log" &
  wait_until test -S "$work/munge.socket"
  SLURM_CONF=$work/slurm.conf slurmctld -D &>"$work/slurmctld.log" &
  SLURM_CONF=$work/slurm.conf slurmd -D &>"$work/slurmd.log" &
  wait_until node_is_idle
}

node_is_idle() { [[ $(sinfo --noheader --format %T 2>/dev/null) == idle ]]; }

wait_until() {
  for _ in {1..60}; do
    if "$@"; then return; fi
    sleep 1
  done
  tail "$work"/*.log >&2
  fail "Slurm did not start."
}

copy_project() {
  mkdir "$work/local"
  (cd "$project" && "$python" -B -m workflow.archive.contents | tar -c -T -) | tar -x -C "$work/local"
  cp -r "$work/local" "$work/slurm"
}

# build NAME [OPTION...]: makes the archive in the copy of that name.
build() {
  local name=$1
  shift
  echo "Building the small config: $name."
  if ! (cd "$work/$name" && "$python" -m snakemake archive "$@" \
    --configfile workflow/config.small.yaml) &>"$work/$name.log"; then
    tail -n 40 "$work/$name.log" >&2
    fail "The $name run failed."
  fi
}

compare() {
  local jobs
  jobs=$(squeue --noheader --states COMPLETED | wc -l)
  ((jobs > 0)) || fail "No job went through Slurm."
  for name in slurm local; do
    "$python" -m zipfile --extract "$work/$name"/results/gengof-*.zip "$work/$name-archive"
  done
  diff --recursive --brief "$work"/{slurm,local}-archive || fail "The two runs differ."
  cmp "$work"/{slurm,local}/results/gengof-*.zip
  echo "Identical: $(find "$work/slurm-archive/published" -type f | wc -l) published files" \
    "and the archive, from $jobs Slurm jobs and from a local run."
}

if [[ $$ -ne 1 || -z ${GENGOF_SLURM_WORK:-} ]]; then
  [[ $EUID -eq 0 ]] || fail "Run this as root: it installs packages and starts daemons."
  "$python" -c "import snakemake_executor_plugin_slurm" 2>/dev/null ||
    fail "$python lacks the workflow's packages. Install them as the README says."
  isolated=(unshare --net --uts --pid --mount-proc --fork --kill-child)
  "${isolated[@]}" true || fail "This needs namespaces. In a container, allow CAP_SYS_ADMIN."
  install_slurm
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  chmod 755 "$work" # munged refuses a socket that not everyone can reach
  GENGOF_SLURM_WORK=$work "${isolated[@]}" bash "$script" "$python"
else
  # This is now the first process of its namespace. When it ends, the kernel ends all the others.
  work=$GENGOF_SLURM_WORK
  trap 'exit 130' INT TERM
  copy_project
  start_slurm
  build slurm --workflow-profile profiles/slurm --slurm-no-account --slurm-status-command squeue \
    --slurm-init-seconds-before-status-checks 5
  build local
  compare
fi
