// The benchmark one-to-all on a modelled cluster. It is the real search: SimGrid times each rank's computation on this
// CPU, and adds the time that the modelled network would take for its messages.
#pragma once

#include <cstdint>
#include <vector>

#include "kernels/distributed/projection.h"

namespace paretopath::cli {

// One curve of scaling, whose points differ in their number of ranks.
struct SimulatedSeries {
    unsigned scale = 0;
    bool weak = false;  // the graph has 2^scale nodes for each rank, and not in all
    std::vector<int> ranks;
    std::uint64_t warmup = 0, sources = 1;  // the benchmark's first sources go unmeasured, and the next are summed
    kernels::ClusterModel cluster;          // but for its ranks
};

// Simulates the points in turn, and prints a line for each. Throws CheckFailed if a strong series has two answers.
void print_simulated_series(const SimulatedSeries& series);

}  // namespace paretopath::cli
