# shellcheck shell=bash
# Sourced by every script here: reads the site file and finds the programs.

die() {
    echo "${0##*/}: $*" >&2
    exit 2
}

export PARETOPATH_JOBS
# shellcheck source=jobs/slurm/site.example.sh
source "$PARETOPATH_JOBS/site.example.sh"
site_file=${PARETOPATH_SITE:-$PARETOPATH_JOBS/site.sh}
if [[ -f $site_file ]]; then
    # shellcheck source=/dev/null
    source "$site_file"
elif [[ -n ${PARETOPATH_SITE:-} ]]; then
    die "there is no site file $site_file"
fi
if ((${#MODULES[@]} > 0)); then
    set +u  # the module command reads unset variables
    module load "${MODULES[@]}" || die "cannot load the modules ${MODULES[*]}"
    set -u
fi
PATH=$BIN:$PATH
