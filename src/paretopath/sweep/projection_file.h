// What --project writes: the times of a result file, replayed on more ranks.
#pragma once

#include <filesystem>
#include <string>

#include "paretopath/cluster/projection.h"

namespace paretopath::sweep {

// JSON with the projections of each cell of a result file on 1, 2, 4, ... up to `largest.ranks` ranks.
std::string project_results(const std::filesystem::path& results, const cluster::Cluster& largest);

}  // namespace paretopath::sweep
