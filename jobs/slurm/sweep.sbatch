#!/bin/bash
# One sweep. Takes the arguments of paretopath-sweep, without --threads.
#SBATCH --job-name=paretopath-sweep
#SBATCH --requeue
#SBATCH --signal=B:USR1@120
#SBATCH --open-mode=append
#SBATCH --threads-per-core=1
set -euo pipefail
: "${PARETOPATH_JOBS:=${SLURM_SUBMIT_DIR:-.}/jobs/slurm}"
# shellcheck source=jobs/slurm/inside_job.bash
source "$PARETOPATH_JOBS/inside_job.bash"

run_sweep "$@"
