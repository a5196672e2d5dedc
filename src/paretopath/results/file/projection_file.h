// What --project_schedule writes: the times of a result file, replayed on more ranks.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "kernels/distributed/projection.h"

namespace paretopath::results {

// A way to simulate one cell, and the name by which the output knows it.
struct Simulator {
    std::string_view name;
    std::function<kernels::Projection(std::span<const double> task_seconds, const kernels::ClusterModel&)> run;
    int fewest_ranks = 1;
};

// Returns JSON with the projections of each cell of a result file on the fewest ranks, twice as many, and so on up to
// `largest.ranks`. Unless `queries` is 0, a cell's times are repeated or cut to so many.
std::string project_results(const std::filesystem::path& results, const kernels::ClusterModel& largest,
                            std::uint64_t queries, const Simulator& simulator);

}  // namespace paretopath::results
