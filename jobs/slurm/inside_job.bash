# shellcheck shell=bash
# Sourced by the batch scripts: starts the ranks, and requeues the job near its time limit.

# shellcheck source=jobs/slurm/site.bash
source "$PARETOPATH_JOBS/site.bash"

ranks=${PARETOPATH_LOCAL_RANKS:-${SLURM_NTASKS:-${SLURM_JOB_NUM_NODES:-1}}}
threads=${PARETOPATH_LOCAL_THREADS:-${SLURM_CPUS_PER_TASK:-1}}

if [[ -n ${PARETOPATH_LOCAL_RANKS:-} ]]; then
    # The sweep warns of more ranks than CPUs, and the report marks such points. These are for Open MPI 4 and 5.
    export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
    launcher=()
    ((ranks == 1)) || launcher=("${MPIRUN[@]:-paretopath-mpirun}" -n "$ranks")
elif [[ $MPI == mpirun ]]; then
    ((${#MPIRUN[@]} > 0)) || MPIRUN=(mpirun --bind-to none)
    launcher=("${MPIRUN[@]}" -n "$ranks")
else
    if [[ -z $MPI ]]; then
        MPI=pmix
        [[ $(paretopath-mpirun --version 2>&1) != *HYDRA* ]] || MPI=pmi2  # MPICH is often built without PMIx
    fi
    # From Slurm 22.05, srun does not inherit --cpus-per-task.
    launcher=(srun --mpi="$MPI" --ntasks="$ranks" --cpus-per-task="$threads" --kill-on-bad-exit=1)
    [[ -z ${SLURM_THREADS_PER_CORE:-} ]] || launcher+=(--threads-per-core="$SLURM_THREADS_PER_CORE")
fi

# Takes the arguments of paretopath-sweep.
run_sweep() {
    local command=("${launcher[@]}" paretopath-sweep --threads "$threads" "$@") warned=0 status=0 pid
    [[ -z ${PARETOPATH_LOCAL_RANKS:-} ]] || exec "${command[@]}"
    # A trap runs only while the shell is in `wait`, so the launcher goes into the background.
    "${command[@]}" &
    pid=$!
    trap 'warned=1; kill -USR1 "$pid" 2>/dev/null || true' USR1
    while kill -0 "$pid" 2>/dev/null; do wait "$pid" || true; done
    wait "$pid" || status=$?
    # Bad input and a failed check would only happen again.
    if ((!warned || status == 0 || status == 2 || status == 4)); then return "$status"; fi
    ((${SLURM_RESTART_COUNT:-0} < MOST_REQUEUES)) || die "requeued $MOST_REQUEUES times; submit it again to go on"
    # One element of an array has the array's own id, which would requeue them all.
    local job=$SLURM_JOB_ID
    [[ -z ${SLURM_ARRAY_JOB_ID:-} ]] || job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
    echo "near the time limit: requeueing job $job" >&2
    scontrol requeue "$job"
    return "$status"
}
