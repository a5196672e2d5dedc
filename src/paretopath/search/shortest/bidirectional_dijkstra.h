// Dijkstra's algorithm from both ends.
//
// Problem    The least cost from a source to the nearest target, as a sum or as a bottleneck.
// Method     The sides take turns. Whenever one improves a node that the other has reached, that is a path.
// Invariant  A better path would have a first part in one queue and a last part in the other, so it costs at least
//            the two radii combined.
// Cost       In a small world, about the square root of a search from one end.
#pragma once

#include <functional>

#include "paretopath/graph/query.h"
#include "paretopath/search/shortest/dijkstra.h"

namespace paretopath::inline search {

class BidirectionalDijkstra {
public:
    // Asked now and then, with the arcs scanned so far. If it says yes, the result is only a lower bound.
    using Stop = std::function<bool(std::size_t)>;

    // kInfinite if there is no path.
    Cost find(const Network& network, std::uint32_t dimension, const Query& query, const Stop& stop = {}) {
        return find(
            network, query, network.is_bottleneck(dimension),
            [&](const Adjacency& arcs, ArcId arc) { return arcs.cost(arc)[dimension]; }, stop);
    }

    // cost_of(arcs, arc) is kInfinite for an arc to leave out.
    template <class CostOf>
    Cost find(const Network& network, const Query& query, bool bottleneck, const CostOf& cost_of,
              const Stop& stop = {}) {
        const auto combine = [&](Cost a, Cost b) {
            return bottleneck || a == kInfinite || b == kInfinite ? std::max(a, b) : a + b;
        };
        forward_.start(network.node_count, {&query.source, 1});
        backward_.start(network.node_count, query.targets);
        Cost best = backward_.tentative(query.source);
        const auto take_turn = [&](Dijkstra& side, const Adjacency& arcs, const Dijkstra& other) {
            const std::size_t until = side.arcs_scanned() + kArcsATurn;
            side.advance(
                arcs, [&](Cost distance, ArcId arc) { return combine(distance, cost_of(arcs, arc)); },
                [&] { return side.arcs_scanned() >= until; },
                [&](NodeId, ArcId arc) {
                    best = std::min(best, combine(side.tentative(arcs.head[arc]), other.tentative(arcs.head[arc])));
                });
        };
        while (combine(forward_.radius(), backward_.radius()) < best) {
            if (stop && stop(arcs_scanned())) return combine(forward_.radius(), backward_.radius());
            take_turn(forward_, network.forward, backward_);
            take_turn(backward_, network.backward, forward_);
        }
        return best;
    }

    std::size_t arcs_scanned() const { return forward_.arcs_scanned() + backward_.arcs_scanned(); }
    std::size_t bytes() const { return forward_.bytes() + backward_.bytes(); }

private:
    static constexpr std::size_t kArcsATurn = 256;

    Dijkstra forward_, backward_;
};

}  // namespace paretopath::inline search
