// What a forward search keeps for each node: the closed set, and the outgoing arcs with their reduced costs.
//
// A closed set holds the vectors f of the labels that were closed at the node, without their first entry, the key
// (label_search.h says why). Its form depends on the number of entries that are left:
//
//   one     the least value so far, which is that of the last label closed, as in BOA*
//   two     a staircase
//   more    blocks for the SIMD dominance check
//
// Threads may share a table as long as no two of them work on one node.
#pragma once

#include "kernels/label_sets/fronts.h"
#include "kernels/label_sets/goal_front.h"
#include "paretopath/pareto/forward/label.h"
#include "paretopath/pareto/forward/label_space.h"
#include "paretopath/search/bundles.h"

namespace paretopath::pareto {

template <class Value, std::size_t Width>
class NodeTable {
    using Label = pareto::Label<Value, Width>;
    using Space = LabelSpace<Value, Width>;
    // The vector of the label that was closed at a node last, without its key. It is stored inverted, so that the
    // zeros of an untouched node cover nothing.
    using LastClosed = std::array<Value, Width - 1>;

public:
    struct ReducedArc {
        typename Space::Vector cost;
        NodeId head;
        LinkId link;
    };
    // A node that the search has not touched is all zero.
    struct Node {
        kernels::Storage closed;
        const ReducedArc* arcs;  // null before the first visit, and at a target
        std::uint32_t arc_count : 30;
        std::uint32_t has_bundle : 1;  // whether `arcs` begins with a bundle of parallel links (bundles.h)
        std::uint32_t is_target : 1;
        std::uint32_t expanded;  // the number of labels expanded here
    };
    static constexpr std::size_t kBytesOfANode = sizeof(Node) + sizeof(LastClosed);

    // The number of entries that a dominance check compares. The padding of a short vector is included, so that the
    // number is a constant in the loops that read the goal front's grid.
    static std::size_t compared_entries(const Network& network) {
        return Width - 1 <= kernels::kMaxGridDimensions ? Width - 1 : network.dimensions() - 1;
    }

    // Prepares for a search. The previous search must have forgotten every node that it touched.
    void reset(const Network& network, const kernels::Isa& isa) {
        nodes_.reserve(network.node_count);
        last_closed_.reserve(network.node_count);
        fronts_ = kernels::Fronts<Value>(isa, compared_entries(network));
    }
    void forget(NodeId node) {
        nodes_[node] = {};
        last_closed_[node] = {};
    }

    Node& operator[](NodeId node) const { return nodes_[node]; }
    const kernels::Fronts<Value>& fronts() const { return fronts_; }

    // Lists the node's arcs with their reduced costs, and leaves out those that no wanted path can take.
    void reduce_arcs(NodeId node, const Adjacency& arcs, const Space& space, kernels::Arena& arena) {
        const std::size_t room = std::max(arcs.end(node) - arcs.begin(node), 1U);
        auto* const first = static_cast<ReducedArc*>(arena.allocate(room * sizeof(ReducedArc)));
        const auto h_here = space.heuristic_at(node);
        ReducedArc* next = first;
        for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
            next->head = arcs.head[arc];
            next->link = arcs.link[arc];
            const bool usable = space.reduce(h_here, next->head, arcs.cost(arc), next->cost);
            next += usable ? 1 : 0;
        }
        nodes_[node].has_bundle = move_bundle_to_front(std::span(first, next)) ? 1 : 0;
        nodes_[node].arcs = first;
        nodes_[node].arc_count = static_cast<std::uint32_t>(next - first);
    }

    // The quick test: whether the last label closed at the label's node covers it. One comparison decides many checks.
    bool last_closed_covers(const Label& label) const {
        const LastClosed& last = last_closed_[label.node];
        bool covered = true;
        for (std::size_t i = 1; i < Width; ++i) covered &= static_cast<Value>(~last[i - 1]) <= label.f[i];
        return covered;
    }

    // Whether a closed label is dominated by another of the same key that was closed after it.
    bool is_superseded(const Label& label) const {
        const LastClosed& last = last_closed_[label.node];
        bool differs = false;
        for (std::size_t i = 1; i < Width; ++i) differs |= static_cast<Value>(~last[i - 1]) != label.f[i];
        return differs & last_closed_covers(label);
    }

    // Adds the label to its node's closed set unless that set covers it. Returns whether it was added.
    bool close(const Label& label, kernels::Arena& arena) {
        kernels::Storage& closed = nodes_[label.node].closed;
        if constexpr (Width == 2) {
            if (last_closed_covers(label)) return false;
        } else if constexpr (Width == 3) {
            if (!kernels::Staircase<Value>::insert(closed, label.f[1], label.f[2], arena)) return false;
        } else {
            if (!fronts_.insert(closed, &label.f[1], arena)) return false;
        }
        LastClosed last;
        for (std::size_t i = 1; i < Width; ++i) last[i - 1] = ~label.f[i];
        last_closed_[label.node] = last;
        return true;
    }

private:
    kernels::ZeroedArray<Node> nodes_;
    kernels::ZeroedArray<LastClosed> last_closed_;  // apart from the nodes, so that more of it stays in cache
    kernels::Fronts<Value> fronts_;
};

}  // namespace paretopath::pareto
