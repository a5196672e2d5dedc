#!/bin/bash
# The report, its figures and its tables. Arguments: FOLDER [--project THREADS] FILE...
# --project adds a simulation from the first file. Files of jobs that failed are named, and left out.
#SBATCH --job-name=paretopath-report
set -euo pipefail
: "${PARETOPATH_JOBS:=${SLURM_SUBMIT_DIR:-.}/jobs/slurm}"
# shellcheck source=jobs/slurm/site.bash
source "$PARETOPATH_JOBS/site.bash"

folder=${1:?a folder is needed} project=""
shift
if [[ ${1:-} == --project ]]; then
    project=$2
    shift 2
fi
found=() missing=()
for file; do
    if [[ -f $file ]]; then found+=("$file"); else missing+=("$file"); fi
done
((${#found[@]} > 0)) || die "there is no result; see the logs in $folder"
if [[ -n $project ]]; then
    paretopath-sweep "${found[0]}" --project --threads "$project" -o "$folder/projection.json"
    found+=("$folder/projection.json")
fi
paretopath-report "${found[@]}" -o "$folder/report.html" --figures "$folder/figures"
((${#missing[@]} == 0)) || die "the report lacks ${missing[*]}; see the logs in $folder"
