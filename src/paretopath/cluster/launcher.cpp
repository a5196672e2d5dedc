#include "paretopath/cluster/launcher.h"

#include <dlfcn.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "paretopath/base/text.h"

namespace paretopath::cluster {
namespace {

int environment_count(const char* name) {
    const char* text = std::getenv(name);
    return text == nullptr ? 0 : static_cast<int>(parse_count(text).value_or(0));
}

bool is_set(const char* name) { return std::getenv(name) != nullptr; }

// Slurm's PMI-1 library reads only what srun sets for every task. An MPI without it starts alone, which is then
// noticed, but Open MPI aborts.
bool may_speak_slurm_pmi1(std::string_view library) {
    return environment_count("SLURM_STEP_NUM_TASKS") > 1 &&
           (!library.starts_with("Open MPI") || dlsym(RTLD_DEFAULT, "PMI_Init") != nullptr);
}

}  // namespace

bool started_by_launcher(std::string_view library) {
    constexpr std::array kSigns{
        "OMPI_COMM_WORLD_SIZE",  // Open MPI's mpirun
        "PMIX_RANK",             // srun --mpi=pmix
        "PMI_RANK",
        "PMI_FD",  // Hydra, and srun --mpi=pmi2
        "PMI_PORT",
        "PMI_ID",  // mpiexec -pmi-port
        "PALS_RANKID",
        "PALS_APID",
        "ALPS_APP_PE",  // Cray's
    };
    return std::ranges::any_of(kSigns, is_set) || may_speak_slurm_pmi1(library);
}

Copies copies_started(int ranks) {
    if (ranks > 1) return {};
    for (const auto& [size, rank] : {std::pair{"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"},
                                     {"PMI_SIZE", "PMI_RANK"},
                                     {"MPI_LOCALNRANKS", "PMI_ID"},
                                     {"PALS_LOCAL_SIZE", "PALS_RANKID"},
                                     {"SLURM_STEP_NUM_TASKS", "SLURM_PROCID"}}) {
        // The innermost launcher decides: mpirun may itself run in a job step.
        if (const int count = environment_count(size); count > 0)
            return {std::max(count, environment_count(rank) + 1), environment_count(rank)};
    }
    return {};
}

}  // namespace paretopath::cluster
