#include "paretopath/cluster/placement.h"

#include <fmt/core.h>

#include <cstdlib>
#include <map>

#include "paretopath/base/machine.h"
#include "paretopath/base/text.h"

namespace paretopath::cluster {
namespace {

int environment_count(const char* name) {
    const char* text = std::getenv(name);
    return text == nullptr ? 0 : static_cast<int>(parse_count(text).value_or(0));
}

}  // namespace

Place this_place(int threads) {
    const int cpus = usable_cpus();
    return {host_name(), affinity_list(), cpu_model(), cpus, threads};
}

void choose_threads(std::span<Place> places) {
    std::map<std::pair<std::string, std::string>, int> sharers;
    for (const Place& place : places) ++sharers[{place.host, place.affinity}];
    for (Place& place : places) {
        if (place.threads == 0) place.threads = std::max(1, place.cpus / sharers[{place.host, place.affinity}]);
    }
}

std::string crowding_warning(std::span<const Place> places) {
    std::map<std::pair<std::string, std::string>, int> threads;
    for (const Place& place : places) threads[{place.host, place.affinity}] += place.threads;
    for (const Place& place : places) {
        const int sharing = threads[{place.host, place.affinity}];
        if (sharing <= place.cpus) continue;
        if (place.threads > 1 && parse_count(place.affinity)) {
            return fmt::format(
                "{} threads are pinned to CPU {} of {}; give mpirun --map-by slot:PE={} or --bind-to none, or srun "
                "--cpus-per-task={}",
                sharing, place.affinity, place.host, place.threads, place.threads);
        }
        return fmt::format("oversubscribed: {} threads share {} CPUs ({}) of {}, so the times are inflated", sharing,
                           place.cpus, place.affinity, place.host);
    }
    return "";
}

Copies copies_started(int ranks) {
    if (ranks > 1) return {};
    for (const auto& [size, rank] : {std::pair{"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"},
                                     {"PMI_SIZE", "PMI_RANK"},
                                     {"SLURM_STEP_NUM_TASKS", "SLURM_PROCID"}}) {
        // The innermost launcher decides: mpirun may itself run in a job step.
        if (const int count = environment_count(size); count > 0) return {count, environment_count(rank)};
    }
    return {};
}

}  // namespace paretopath::cluster
