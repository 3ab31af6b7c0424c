#!/usr/bin/env bash
# One SpdBench worker for each array task:
#   sbatch --array=1-8 deploy/worker.sbatch HOST:30000 CERTIFICATES
#   sbatch --gpus=1 --cpus-per-task=2 deploy/worker.sbatch HOST:30000 CERTIFICATES
# SPDBENCH is the command, if it is not on the PATH. Slurm sends SIGTERM a minute before the time is up, and on
# pre-emption; the worker then checkpoints and hands its runs back.
#SBATCH --job-name=spdbench-worker
#SBATCH --cpus-per-task=8
#SBATCH --mem=16G
#SBATCH --time=12:00:00
#SBATCH --signal=B:TERM@60
#SBATCH --requeue
set -euo pipefail

options=(--gateway "${1:?Give the gateway as HOST:PORT.}" --certificates "${2:?Give the folder of certificates.}")
options+=(--slots "${SLURM_CPUS_PER_TASK:-1}" --name "$(hostname)-${SLURM_JOB_ID:-0}")
[[ -z ${SLURM_MEM_PER_NODE:-} ]] || options+=(--memory "${SLURM_MEM_PER_NODE}MiB")
[[ -z ${SLURM_JOB_GPUS:-} ]] || options+=(--device cuda:0)

# The node's own disk: the cache is read in every run.
exec "${SPDBENCH:-spdbench}" worker "${options[@]}" --home "${SPDBENCH_HOME:-${TMPDIR:-/tmp}/spdbench-$UID}"
