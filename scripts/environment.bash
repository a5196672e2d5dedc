# shellcheck shell=bash
# Source it to build with the conda environment that scripts/install-packages has made, if it has.
# PARETOPATH_CONDA names another than build/conda.

paretopath_root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
paretopath_conda=${PARETOPATH_CONDA:-$paretopath_root/build/conda}
if [[ -f $paretopath_conda/conda-meta/paretopath-ready ]]; then
    export CONDA_PREFIX=$paretopath_conda PATH=$paretopath_conda/bin:$PATH
    export CMAKE_TOOLCHAIN_FILE=$paretopath_root/cmake/conda.cmake PARETOPATH_PYTHON=$paretopath_conda/bin/python3
fi
unset paretopath_root paretopath_conda
