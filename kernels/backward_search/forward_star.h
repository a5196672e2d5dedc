// A graph as the backward searches take it: plain arrays that the caller owns.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

namespace paretopath::kernels {

using NodeId = std::uint32_t;
using ArcId = std::uint32_t;
using Cost = std::uint64_t;
inline constexpr Cost kInfinite = std::numeric_limits<Cost>::max();

// The arcs of each node, in compressed sparse rows.
struct ForwardStar {
    const ArcId* first = nullptr;  // the arcs of node v are first[v] up to first[v + 1]
    const NodeId* head = nullptr;
    const Cost* costs = nullptr;  // `dimensions` costs for each arc
    std::size_t dimensions = 0;

    ArcId begin(NodeId node) const { return first[node]; }
    ArcId end(NodeId node) const { return first[node + 1]; }
    const Cost* cost(ArcId arc) const { return costs + arc * dimensions; }
};

}  // namespace paretopath::kernels
