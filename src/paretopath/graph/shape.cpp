#include "paretopath/graph/shape.h"

#include <cmath>
#include <optional>

#include "paretopath/base/random.h"
#include "paretopath/graph/network.h"

namespace paretopath::inline graph {
namespace {

constexpr std::size_t kProbes = 8;
// Two balls meet after about one root of the arcs in a random graph, and after up to three in real router maps.
constexpr double kRootsInASmallWorld = 8;
// In a plane they hold a fifth of the arcs or more by then.
constexpr std::size_t kPartsWhenClustered = 16;

// The arcs that a breadth-first search from both ends scans until the sides meet, or nothing if they never do.
// It stops at `most`.
std::optional<std::size_t> arcs_to_meet(const Network& network, NodeId source, NodeId target, std::size_t most) {
    struct GrowingBall {
        const Adjacency* arcs;
        std::vector<NodeId> ball;
        std::vector<bool> seen;
        std::size_t next = 0, scanned = 0;
    };
    std::array sides{GrowingBall{&network.forward, {source}, std::vector<bool>(network.node_count)},
                     GrowingBall{&network.backward, {target}, std::vector<bool>(network.node_count)}};
    sides[0].seen[source] = sides[1].seen[target] = true;
    while (sides[0].scanned + sides[1].scanned < most) {
        const std::size_t s = sides[1].scanned < sides[0].scanned ? 1 : 0;
        GrowingBall& side = sides[s];
        if (side.next == side.ball.size()) return std::nullopt;
        const NodeId node = side.ball[side.next++];
        for (ArcId arc = side.arcs->begin(node); arc < side.arcs->end(node); ++arc, ++side.scanned) {
            const NodeId head = side.arcs->head[arc];
            if (sides[1 - s].seen[head]) return sides[0].scanned + sides[1].scanned;
            if (!side.seen[head]) side.ball.push_back(head);
            side.seen[head] = true;
        }
    }
    return most;
}

}  // namespace

Shape shape_of(const Network& network) {
    const std::size_t arcs = network.arc_count();
    const std::size_t most = kProbes * arcs / kPartsWhenClustered;
    Random random(0, "shape");
    std::size_t total = 0;
    std::size_t met = 0;
    for (std::size_t probe = 0; probe < kProbes && total < most; ++probe) {
        const NodeId source = network.backward.head[random.below(arcs)];
        const NodeId target = network.forward.head[random.below(arcs)];
        const auto scanned = arcs_to_meet(network, source, target, most - total);
        total += scanned.value_or(0);
        met += scanned ? 1 : 0;
    }
    if (total * kPartsWhenClustered >= met * arcs || total >= most) return Shape::spread_out;
    const double roots = static_cast<double>(total) / static_cast<double>(met) / std::sqrt(static_cast<double>(arcs));
    return roots <= kRootsInASmallWorld ? Shape::small_world : Shape::clustered;
}

}  // namespace paretopath::inline graph
