# shellcheck shell=bash disable=SC2034
# What differs between clusters. Copy this file to site.sh, or name your copy in PARETOPATH_SITE.
# It also holds the defaults, so a copy needs only the lines that change.

ACCOUNT=""
PARTITION=""
TIME="1:00:00"     # of one job; a sweep that needs longer requeues itself
WARN_SECONDS=120   # how long before that limit it stops; Slurm may signal up to a minute earlier
MOST_REQUEUES=50
THREADS_PER_CORE=1 # Slurm counts hyperthreads as CPUs; 2 uses both of a core
NODE_MEMORY=""     # of a compute node, such as 256G; a generated graph must fit it, or else this machine
SBATCH_OPTIONS=()  # such as (--qos=normal --mem=0)

MODULES=()         # such as (gcc/12 openmpi/4.1 hdf5)
# pmix, pmi2 or another of `srun --mpi=list`; or mpirun, for an MPI library that was built without Slurm's support.
# By default pmi2 for MPICH and its kin, and else pmix.
MPI=""
MPIRUN=()  # for MPI=mpirun, by default mpirun --bind-to none; and for --local, by default paretopath-mpirun

BIN="${PARETOPATH_BUILD:-$PARETOPATH_JOBS/../../build/release}/bin"  # where the programs are; PATH is tried next
