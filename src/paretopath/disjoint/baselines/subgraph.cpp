// Disjoint best paths as a maximum flow in the subgraph of shortest paths.
//
// Problem    k disjoint paths that are each a best path by priority, or each best in every criterion. No `min-sum`.
// Method     Find the distances from the source and to the target, keep the arcs (u, v) that lie on shortest paths,
//            which have d(s, u) + w(u, v) + d(v, t) = d(s, t), and repeat within those for the next criterion. Then
//            find a maximum flow in what is left, and split it into paths.
// Invariant  The paths from source to target in the subgraph are exactly the best paths of the whole network.
// Cost       Two runs of Dijkstra's algorithm a criterion, and O(k m) for the flow.
// Source     Dinitz, Dolev, Kumar, "Polynomial time k-shortest multi-criteria prioritized and all-criteria-disjoint
//            paths", section 4.
#include "kernels/backward_search/dijkstra.h"
#include "paretopath/base/error.h"
#include "paretopath/disjoint/algorithms.h"

namespace paretopath::disjoint::baselines {
namespace {

// The subnetwork of the arcs that lie on best paths. It keeps all nodes, and has one dimension of zeros, since all of
// its paths are equally good.
Network shortest_subgraph(const Network& network, NodeId source, NodeId target, Budget& budget) {
    Network current = network;
    kernels::Dijkstra from_source;
    kernels::Dijkstra to_target;
    for (std::uint32_t d = 0; d < network.dimensions(); ++d) {
        const auto search = [&](kernels::Dijkstra& dijkstra, const Adjacency& arcs, NodeId root, NodeId goal) {
            dijkstra.start(network.node_count, {&root, 1});
            dijkstra.advance(
                arcs.arrays(), [&](Cost distance, ArcId arc) { return distance + arcs.cost(arc)[d]; },
                [&] {
                    return dijkstra.radius() > dijkstra.tentative(goal) ||
                           budget.exhausted_after_step([&] { return 2 * dijkstra.bytes(); });
                });
        };
        search(from_source, current.forward, source, target);
        search(to_target, current.backward, target, source);
        const bool last = d + 1 == network.dimensions();
        const Cost zero = 0;
        const Adjacency& arcs = current.forward;
        LinkList kept{last ? 1 : network.dimensions()};
        for (const NodeId tail : from_source.reached_nodes()) {
            for (ArcId arc = arcs.begin(tail); arc < arcs.end(tail); ++arc) {
                const Cost rest = to_target.tentative(arcs.head[arc]);
                if (rest != kInfinite &&
                    from_source.tentative(tail) + arcs.cost(arc)[d] + rest == from_source.tentative(target)) {
                    kept.add(tail, arcs.head[arc], arcs.link[arc], last ? &zero : arcs.cost(arc));
                }
            }
        }
        current = Network(network.node_count, true, 0, kept);
    }
    return current;
}

}  // namespace

std::unique_ptr<Solver> make_subgraph_disjoint(const Model& model, const DisjointOptions& options,
                                               const ExecutionContext& /*context*/) {
    if (options.mode == DisjointOptions::Mode::min_sum)
        fail("the algorithm subgraph cannot honour --mode min-sum; flow can");
    return make_confined_disjoint(model, options, shortest_subgraph);
}

}  // namespace paretopath::disjoint::baselines
