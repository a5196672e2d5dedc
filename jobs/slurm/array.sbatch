#!/bin/bash
# A job array: element i runs the i-th study. Arguments: STUDY OUTPUT [STUDY OUTPUT...] -- [SWEEP_OPTION...]
#SBATCH --job-name=paretopath-array
#SBATCH --requeue
#SBATCH --signal=B:USR1@120
#SBATCH --open-mode=append
#SBATCH --threads-per-core=1
set -euo pipefail
: "${PARETOPATH_JOBS:=${SLURM_SUBMIT_DIR:-.}/jobs/slurm}"
# shellcheck source=jobs/slurm/inside_job.bash
source "$PARETOPATH_JOBS/inside_job.bash"

files=()
while (($# > 0)) && [[ $1 != -- ]]; do
    files+=("$1")
    shift
done
index=${SLURM_ARRAY_TASK_ID:?submit it with --array}
((2 * index + 1 < ${#files[@]})) || die "there is no study for element $index"
run_sweep "${files[2 * index]}" -o "${files[2 * index + 1]}" "${@:2}"
