// Dijkstra's algorithm from both ends.
//
// Problem    The least cost from a source to the nearest target in one dimension, a sum or a bottleneck. It gives no
//            path.
// Method     A forward and a backward search take turns. When one of them lowers the distance of a node v that the
//            other has reached, d_f(v) + d_b(v) is the cost of a path. For a bottleneck, read max for + throughout.
// Invariant  A search's radius is the distance below which it has scanned every node. A path that has not been seen
//            costs at least radius_f + radius_b, so the search stops when that is no less than the best cost seen.
// Cost       In a small world, about the square root of the arcs that a search from one end scans.
#pragma once

#include <functional>

#include "kernels/backward_search/dijkstra.h"
#include "paretopath/graph/network.h"
#include "paretopath/graph/query.h"

namespace paretopath::inline search {

class BidirectionalDijkstra {
public:
    // Is called between turns with the number of arcs scanned. If it returns true, find() returns a lower bound at
    // once.
    using Stop = std::function<bool(std::size_t)>;

    // The least cost of a path in one of the network's dimensions, or kInfinite if there is no path.
    Cost find(const Network& network, std::uint32_t dimension, const Query& query, const Stop& stop = {}) {
        return find(
            network, query, network.is_bottleneck(dimension),
            [&](const Adjacency& arcs, ArcId arc) { return arcs.cost(arc)[dimension]; }, stop);
    }

    // The least cost of a path if each arc costs cost_of(arcs, arc), which is kInfinite for an arc to leave out.
    template <class CostOf>
    Cost find(const Network& network, const Query& query, bool bottleneck, const CostOf& cost_of,
              const Stop& stop = {}) {
        const auto combine = [&](Cost a, Cost b) {
            return bottleneck || a == kInfinite || b == kInfinite ? std::max(a, b) : a + b;
        };
        forward_.start(network.node_count, {&query.source, 1});
        backward_.start(network.node_count, query.targets);
        Cost best = backward_.tentative(query.source);
        const auto take_turn = [&](kernels::Dijkstra& side, const Adjacency& arcs, const kernels::Dijkstra& other) {
            const std::size_t until = side.arcs_scanned() + kArcsATurn;
            side.advance(
                arcs.arrays(), [&](Cost distance, ArcId arc) { return combine(distance, cost_of(arcs, arc)); },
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

    kernels::Dijkstra forward_, backward_;
};

}  // namespace paretopath::inline search
