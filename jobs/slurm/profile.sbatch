#!/bin/bash
# A sweep under perf, with a profile for each rank. Arguments: STUDY FOLDER [SWEEP_OPTION...]
#SBATCH --job-name=paretopath-profile
#SBATCH --no-requeue
#SBATCH --threads-per-core=1
set -euo pipefail
: "${PARETOPATH_JOBS:=${SLURM_SUBMIT_DIR:-.}/jobs/slurm}"
# shellcheck source=jobs/slurm/inside_job.bash
source "$PARETOPATH_JOBS/inside_job.bash"

study=${1:?a study is needed} folder=${2:?a folder is needed}
command -v perf >/dev/null || die "there is no perf here; install it, or add its module to the site file"
mkdir -p -- "$folder"
# shellcheck disable=SC2016 # each rank expands its own number
record='exec perf record --no-buildid-cache -g -o "$0/rank-${PMIX_RANK:-${PMI_RANK:-${SLURM_PROCID:-0}}}.data" -- "$@"'
"${launcher[@]}" bash -c "$record" "$folder" \
    paretopath-sweep "$study" -o "$folder/profiled.h5" --overwrite --threads "$threads" "${@:3}"
perf report --stdio --no-children -g none --percent-limit 0.5 -i "$folder/rank-0.data" >"$folder/profile.txt"
echo "wrote $folder/profile.txt" >&2
