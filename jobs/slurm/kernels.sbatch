#!/bin/bash
# The kernel benchmarks, on a node of their own. Arguments: OUTPUT.json [BENCHMARK_OPTION...]
#SBATCH --job-name=paretopath-kernels
#SBATCH --exclusive
set -euo pipefail
: "${PARETOPATH_JOBS:=${SLURM_SUBMIT_DIR:-.}/jobs/slurm}"
# shellcheck source=jobs/slurm/site.bash
source "$PARETOPATH_JOBS/site.bash"

output=${1:?an output file is needed}
paretopath-bench --benchmark_filter='^(scan|load|insert|queue|shared_set)/' --benchmark_min_time=0.1 \
    --benchmark_repetitions=5 --benchmark_out="$output.tmp" --benchmark_out_format=json "${@:2}"
mv -- "$output.tmp" "$output"
