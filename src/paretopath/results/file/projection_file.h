// What --project writes: the times of a result file, replayed on more ranks.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "kernels/distributed/projection.h"

namespace paretopath::results {

struct Simulator {
    std::string_view name;
    std::function<cluster::Projection(std::span<const double> task_seconds, const cluster::Cluster&)> run;
    int fewest_ranks = 1;
};

// JSON with the projections of each cell of a result file on the fewest ranks, twice as many, ... up to
// `largest.ranks`. With `queries`, a cell's times are repeated or cut to so many.
std::string project_results(const std::filesystem::path& results, const cluster::Cluster& largest,
                            std::uint64_t queries, const Simulator& simulator);

}  // namespace paretopath::results
