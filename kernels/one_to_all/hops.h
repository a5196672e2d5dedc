// Breadth-first search over a shared graph: each node's fewest arcs from the sources.
#pragma once

#include "kernels/one_to_all/search.h"

namespace paretopath::kernels::one_to_all {

inline constexpr std::uint32_t kUnreached = std::numeric_limits<std::uint32_t>::max();

// Collective. Returns the hops to each place of each local owner, along the arcs that meet the task's limits on
// bottlenecks. Limits on sums are ignored.
std::vector<std::vector<std::uint32_t>> count_hops(Owners& owners, const GraphShare& graph, const Task& task);

}  // namespace paretopath::kernels::one_to_all
