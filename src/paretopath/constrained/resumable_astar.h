// A* that can go on after it has met its goal, for the weighted searches of lagrangian.h.
//
// Problem    The distance g(v) from a root of each node v with g(v) + h(v) <= a ceiling, for a heuristic h, the
//            *potential*.
// Method     Dijkstra's algorithm (search/shortest/lexicographic_dijkstra.h, with one word) on the reduced costs w(u,
//            v) + h(v) - h(u). This class adds only the potentials, each computed once, and the ceiling.
// Invariant  h must be consistent, so that no reduced cost is negative. Then a settled node's distance is exact.
// Cost       That of Dijkstra's algorithm on the nodes within the ceiling.
#pragma once

#include <cassert>

#include "paretopath/search/shortest/lexicographic_dijkstra.h"

namespace paretopath::constrained {

class ResumableAStar {
public:
    // Begins a search from `root`. potential(node) gives h, or kInfinite for a node to leave out.
    template <class Potential>
    void start(NodeId node_count, NodeId root, const Potential& potential) {
        tree_.start(node_count, root);
        asked_.reset(node_count);
        potentials_.reserve(node_count);
        root_potential_ = potential_of(root, potential);
        arcs_scanned_ = 0;
    }

    // Settles the nodes with g + h <= `ceiling`, until `goal` is settled. Returns whether it was. weigh(arc) gives an
    // arc's weight, or kInfinite for an arc to leave out. The ceiling must not rise from call to call.
    template <class Weigh, class Potential>
    bool advance(const Adjacency& arcs, const Weigh& weigh, const Potential& potential, Cost ceiling, NodeId goal) {
        if (root_potential_ > ceiling) return false;
        for (NodeId node = tree_.settle_next(); node != kNone && estimate(node) <= ceiling;
             node = tree_.settle_next()) {
            const Cost here = estimate(node) - potentials_[node];
            arcs_scanned_ += arcs.end(node) - arcs.begin(node);
            for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
                const NodeId head = arcs.head[arc];
                const Cost weight = tree_.settled(head) ? kInfinite : weigh(arc);
                if (weight == kInfinite) continue;
                const Cost rest = potential_of(head, potential);
                if (rest > ceiling || here + weight > ceiling - rest) continue;
                assert(weight + rest >= potentials_[node]);
                tree_.offer(head, {{static_cast<std::int64_t>(here + weight + rest - root_potential_)}}, node, arc);
            }
            if (node == goal) return true;
        }
        return false;
    }

    // The distance g of a settled node from the root, and kInfinite for any other node.
    Cost distance(NodeId node) const { return tree_.settled(node) ? estimate(node) - potentials_[node] : kInfinite; }

    std::vector<ArcId> arcs_from_root(NodeId node) const {
        std::vector<ArcId> arcs;
        for (; tree_[node].parent != kNone; node = tree_[node].parent) arcs.push_back(tree_[node].arc);
        std::ranges::reverse(arcs);
        return arcs;
    }

    std::size_t arcs_scanned() const { return arcs_scanned_; }
    std::size_t bytes() const { return tree_.bytes() + tree_.reached().size() * sizeof(Cost); }

private:
    // A node's f = g + h. The tree holds f - h(root), so that its distances start at zero.
    Cost estimate(NodeId node) const { return root_potential_ + static_cast<Cost>(tree_[node].distance.words[0]); }

    template <class Potential>
    Cost potential_of(NodeId node, const Potential& potential) {
        if (!asked_[node]) {
            asked_.mark(node);
            potentials_[node] = potential(node);
        }
        return potentials_[node];
    }

    LexicographicDijkstra<1> tree_;
    NodeMarks asked_;
    kernels::ZeroedArray<Cost> potentials_;
    Cost root_potential_ = 0;
    std::size_t arcs_scanned_ = 0;
};

}  // namespace paretopath::constrained
