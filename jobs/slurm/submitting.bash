# shellcheck shell=bash
# Sourced by the commands that submit jobs.

# shellcheck source=jobs/slurm/site.bash
source "$PARETOPATH_JOBS/site.bash"

dry_run=0 run_locally=0 last_job="" jobs_shown=0

# Prints the comment that opens the running script.
show_help() {
    sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"
    exit 0
}

require_count() {
    [[ $2 =~ ^[1-9][0-9]{0,6}$ ]] || die "$1 takes whole numbers from 1, not '$2'"
}

# Finds a mistake before the queue does, without loading a large graph on a login node. Takes the arguments of paretopath-sweep.
check_study() {
    local memory=()
    if [[ -n $NODE_MEMORY ]] && ((!run_locally)); then memory=(--node-memory "$NODE_MEMORY"); fi
    command -v paretopath-sweep >/dev/null || die "paretopath-sweep is not in $BIN; build it, or set BIN in the site file"
    paretopath-sweep --check "${memory[@]}" "$@" >/dev/null
}

check_report() {
    ((dry_run)) || paretopath-report --version >/dev/null ||
        die "paretopath-report does not run, so the report's job would fail; pip install ./analysis provides it"
}

# Slurm reads % in the log's whole path. With a backslash anywhere in it, it reads no %, and drops single backslashes.
log_pattern() {
    local folder=$1 job=$2
    [[ $folder == /* ]] || folder=$PWD/$folder
    if [[ $folder == *\\* ]]; then
        printf '%s\n' "${folder//\\/\\\\}/$job.log"
    else
        printf '%s\n' "${folder//%/%%}/$job-%j.log"
    fi
}

show_or_run() {
    if ((dry_run)); then
        printf '%q ' "$@" | sed 's/ $/\n/; s/\\\([,:]\)/\1/g'
    else
        "$@"
    fi
}

# submit_job JOB FOLDER NODES RANKS_PER_NODE THREADS [SBATCH_OPTION...] -- ARGUMENT...
# Submits JOB.sbatch with its log in FOLDER and sets last_job, or runs it here and now.
submit_job() {
    local job=$1 folder=$2 nodes=$3 ranks_per_node=$4 threads=$5 options=()
    local script=$PARETOPATH_JOBS/$job.sbatch
    shift 5
    while [[ $1 != -- ]]; do
        options+=("$1")
        shift
    done
    shift
    ((dry_run)) || mkdir -p -- "$folder"
    if ((run_locally)); then
        ((nodes == 1)) || die "--local runs on one node"
        show_or_run env PARETOPATH_LOCAL_RANKS="$ranks_per_node" PARETOPATH_LOCAL_THREADS="$threads" "$script" "$@"
        return
    fi
    local command=(
        sbatch --parsable --export=ALL ${ACCOUNT:+"--account=$ACCOUNT"} ${PARTITION:+"--partition=$PARTITION"}
        --time="$TIME" --output="$(log_pattern "$folder" "$job")" --open-mode=append
        --nodes="$nodes" --ntasks=$((nodes * ranks_per_node)) --ntasks-per-node="$ranks_per_node"
        --cpus-per-task="$threads" --threads-per-core="$THREADS_PER_CORE"
    )
    [[ $job != sweep && $job != array ]] || command+=(--signal="B:USR1@$WARN_SECONDS")
    command+=("${SBATCH_OPTIONS[@]}" "${options[@]}" "$script" "$@")
    if ((dry_run)); then
        show_or_run "${command[@]}"
        last_job=JOB$((++jobs_shown))
        return
    fi
    command -v sbatch >/dev/null || die "there is no sbatch here; --local runs without Slurm"
    last_job=$("${command[@]}") || die "sbatch refused the $job job"
    last_job=${last_job%%;*}  # a cluster's name may follow
    echo "submitted $job job $last_job"
}

# submit_studies FOLDER NODES RANKS_PER_NODE THREADS [SBATCH_OPTION...] -- STUDY... [-- SWEEP_OPTION...]
# Submits a job array, or runs the studies here in turn. Sets `results` to their outputs.
submit_studies() {
    local folder=$1 layout=() pairs=() result i
    shift
    while [[ $1 != -- ]]; do layout+=("$1") && shift; done
    shift
    results=()
    while (($# > 0)) && [[ $1 != -- ]]; do
        result=$folder/$(basename -- "$1" .toml).h5
        [[ " ${results[*]} " != *" $result "* ]] || die "two studies would both write $result"
        results+=("$result") pairs+=("$1" "$result")
        shift
    done
    ((${#results[@]} > 0)) || die "an array needs a study"
    for i in "${!results[@]}"; do check_study "${pairs[2 * i]}" "${@:2}"; done
    if ((run_locally)); then
        for i in "${!results[@]}"; do
            submit_job sweep "$folder" "${layout[@]}" -- "${pairs[2 * i]}" -o "${results[i]}" "${@:2}"
        done
    else
        submit_job array "$folder" "${layout[@]}" --array="0-$((${#results[@]} - 1))" -- "${pairs[@]}" -- "${@:2}"
    fi
}
