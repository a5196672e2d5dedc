#include "paretopath/search/shape.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace paretopath::inline search {
namespace {

constexpr std::size_t kProbes = 3;
// A probe reaches this many nodes for each root of the arcs, which is about where two balls meet in a random graph.
constexpr double kNodesPerRoot = 2;
// Of the arcs that a probe scans, over 0.8 find a new node on Waxman and Barabási graphs. On roads, grids, NetMaker
// and BRITE's top-down graphs it is under 0.65.
constexpr double kFreshInASmallWorld = 0.75;
constexpr std::size_t kMostArcsARoadNode = 5;

// The share of the arcs in a breadth-first ball that find a new node. The way back to a parent does not count.
double fresh_share(const Network& network, NodeId centre) {
    const Adjacency& arcs = network.forward;
    const auto wanted = static_cast<std::size_t>(kNodesPerRoot * std::sqrt(static_cast<double>(network.arc_count())));
    std::vector<bool> seen(network.node_count);
    std::vector<std::pair<NodeId, NodeId>> ball{{centre, kNone}};
    seen[centre] = true;
    std::size_t scanned = 0;
    for (std::size_t next = 0; next < ball.size() && ball.size() < wanted; ++next) {
        const auto [node, parent] = ball[next];
        for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
            const NodeId head = arcs.head[arc];
            scanned += head != parent ? 1 : 0;
            if (!seen[head]) ball.emplace_back(head, node);
            seen[head] = true;
        }
    }
    return ball.size() < wanted ? 0 : static_cast<double>(ball.size() - 1) / static_cast<double>(scanned);
}

}  // namespace

Shape shape_of(const Network& network) {
    Shape shape{.arcs = network.arc_count()};
    if (shape.arcs < 2) return shape;
    std::array<double, kProbes> shares{};
    for (std::size_t i = 0; i < kProbes; ++i)
        shares[i] = fresh_share(network, network.forward.head[network.sample_arc(2 * i + 1, 2 * kProbes)]);
    std::ranges::sort(shares);
    shape.small_world = shares[kProbes / 2] >= kFreshInASmallWorld;
    shape.road_like =
        !shape.small_world && shape.arcs <= kMostArcsARoadNode * network.node_count && !network.has_hubs();
    return shape;
}

}  // namespace paretopath::inline search
