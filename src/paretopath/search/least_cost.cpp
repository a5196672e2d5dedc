#include "paretopath/search/least_cost.h"

namespace paretopath::inline search {

Cost LeastCost::find(const Network& network, std::uint32_t dimension, const Query& query) {
    constexpr std::size_t kArcsATurn = 256;
    forward_.start(network.node_count, {&query.source, 1});
    backward_.start(network.node_count, query.targets);
    Cost best = backward_.tentative(query.source);
    const auto take_turn = [&](Dijkstra& side, const Adjacency& arcs, const Dijkstra& other) {
        const std::size_t until = side.arcs_scanned() + kArcsATurn;
        side.advance(
            arcs, [&](Cost distance, ArcId arc) { return network.combine(dimension, distance, arcs.cost(arc)[dimension]); },
            [&] { return side.arcs_scanned() >= until; },
            [&](NodeId, ArcId arc) {
                const Cost rest = other.tentative(arcs.head[arc]);
                if (rest != kInfinite) best = std::min(best, network.combine(dimension, side.tentative(arcs.head[arc]), rest));
            });
    };
    while (!forward_.finished() && !backward_.finished() &&
           network.combine(dimension, forward_.radius(), backward_.radius()) < best) {
        take_turn(forward_, network.forward, backward_);
        take_turn(backward_, network.backward, forward_);
    }
    return best;
}

}  // namespace paretopath::inline search
