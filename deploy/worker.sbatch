#!/usr/bin/env bash
# One SpdBench worker for each array task:
#   sbatch --array=1-8 deploy/worker.sbatch HOST:30000 CERTIFICATES
#   sbatch --gpus=1 --cpus-per-task=2 deploy/worker.sbatch HOST:30000 CERTIFICATES
# Further arguments go to the worker, before those below. SPDBENCH is the command, if it is not on the PATH.
# Before the time limit the worker checkpoints and hands its runs back, and the job queues itself again if work remains.
# It ends after SPDBENCH_IDLE_EXIT without work. scancel ends it for good. Give it at least two minutes.
#SBATCH --job-name=spdbench-worker
#SBATCH --cpus-per-task=8
#SBATCH --mem=16G
#SBATCH --time=12:00:00
#SBATCH --signal=B:USR1@70
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

options=(--gateway "${1:?Give the gateway as HOST:PORT.}" --certificates "${2:?Give the folder of certificates.}" "${@:3}")
default() { [[ " ${options[*]} " =~ \ $1[\ =] ]] || options+=("$@"); }
default --slots "${SLURM_CPUS_PER_TASK:-1}"
default --name "$(hostname)-${SLURM_JOB_ID:-0}"
default --idle-exit "${SPDBENCH_IDLE_EXIT:-10min}"
default --report-busy
[[ ${SLURM_MEM_PER_NODE:-0} == 0 ]] || default --memory "${SLURM_MEM_PER_NODE}MiB"
[[ ${SLURM_MEM_PER_NODE:-0} == 0 ]] || default --memory-limit "${SLURM_MEM_PER_NODE}MiB"
[[ -z ${SLURM_JOB_GPUS:-} ]] || default --device cuda:0

# On pre-emption and scancel, Slurm waits KillWait between SIGTERM and SIGKILL. The signal above leaves a minute.
grace=$(scontrol show config | awk '$1 == "KillWait" { print $3 }') || true
default --grace "$((${grace:-30} < 1 ? 1 : ${grace:-30} > 60 ? 60 : ${grace:-30}))s"

# The node's own disk: the cache is read in every run.
default --home "${SPDBENCH_HOME:-${TMPDIR:-/tmp}/spdbench-$UID}"
"${SPDBENCH:-spdbench}" worker "${options[@]}" &
worker=$!

time_is_up=false
trap 'time_is_up=true; kill -TERM "$worker" || true' USR1
trap 'time_is_up=false; kill -TERM "$worker" || true' TERM

# A signal ends `wait`, and the worker is still there.
while kill -0 "$worker" 2>/dev/null; do wait "$worker" || true; done
code=0
wait "$worker" || code=$?
((code == 75)) || exit "$code"

# --requeue only allows this: by itself it covers pre-emption and failed nodes, and not the time limit.
if $time_is_up; then
  job=$SLURM_JOB_ID
  [[ -z ${SLURM_ARRAY_TASK_ID:-} ]] || job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
  echo "Work remains, so job $job goes back into the queue."
  scontrol requeue "$job"
fi
