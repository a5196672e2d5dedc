// What a search to all nodes returns with `counts`.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace paretopath {

// The sizes of the fronts of all nodes. A source's front is its empty path.
struct SetCounts {
    using Pair = std::array<std::uint64_t, 2>;

    std::uint64_t nodes = 0;   // that have a path
    std::uint64_t labels = 0;  // the paths of all fronts together
    std::vector<Pair> sizes;   // each size of a front, smallest first, with the number of nodes that have it
    // Entry h has the nodes whose fewest usable links from a source number h, and their labels.
    std::vector<Pair> by_hops;
    std::vector<std::uint32_t> by_node;  // the size of each node's front, in the topology's order of nodes
};

}  // namespace paretopath
