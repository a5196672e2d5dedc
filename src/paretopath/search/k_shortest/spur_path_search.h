// The search for one spur path, in Yen's terms: the best continuation of a given prefix. path_ranking.cpp uses it.
//
// Problem    The lightest path from the prefix's last node to the target that avoids the prefix's other nodes, and
//            with which the whole path meets the limits.
// Method     A* with the heuristic h(v) = the distance from v to the target in the whole network. One backward search
//            gives h and a tree of shortest paths. It serves all prefixes, and grows only as far as they need.
//            Without limits, A* stops at the first node whose tree path avoids the prefix. Under limits it goes on to
//            the target, keeps each undominated label of a node (search/resource_labels.h), and drops a label whose
//            use of a resource plus a lower bound on the rest breaks a limit.
// Invariant  h is consistent, so labels leave the open list by rising f = g + h, and the last f taken is a lower bound
//            on the answer. Where the tree path is free, f is the weight of a real path, which is therefore the best.
// Cost       Without limits, at most one run of Dijkstra's algorithm, and usually one step. Under limits, the number
//            of labels can be exponential.
#pragma once

#include <optional>

#include "paretopath/search/resource_labels.h"
#include "paretopath/search/shortest/lexicographic_dijkstra.h"
#include "paretopath/search/shortest/lower_bounds.h"

namespace paretopath::inline search {

template <std::size_t Words>
class SpurPathSearch {
public:
    using Length = Weight<Words>;

    enum class SpurOutcome { found, none, postponed };

    SpurPathSearch(Packing packing, Network network, const Costs& limits)
        : packing_(std::move(packing)), network_(std::move(network)), limits_(limits) {
        for (std::uint32_t d = 0; d < limits.size(); ++d) {
            if (limits[d] != kInfinite) limited_.push_back(d);
        }
    }

    // Sets the target of the following searches, and discards the backward tree.
    void start(NodeId target) {
        target_ = target;
        tree_.start(network_.node_count, target);
        if (!limited_.empty()) bounds_.start(network_, {&target_, 1}, limits_);
    }

    // Returns h(node), growing the backward tree as far as that needs. Null if the node cannot reach the target, or if
    // the budget runs out.
    const Length* distance(NodeId node, Budget& budget) {
        if (!tree_.settled(node)) grow_tree_to(node, budget);
        return tree_.settled(node) ? &tree_[node].distance : nullptr;
    }

    // The weight of a path of weight `before`, followed by the arc.
    Length after(const Length& before, ArcId arc) const {
        return packing_.join(before, packing_.template pack<Words>(network_.forward.cost(arc)));
    }
    Length join(const Length& a, const Length& b) const { return packing_.join(a, b); }

    // Searches for the best continuation of the prefix `path`, which ends at `from`, weighs `length`, and has its
    // earlier nodes in `blocked`. The outcome is one of these:
    //   found      the continuation is appended to `path`, and `length` becomes the whole path's weight;
    //   postponed  after more than `steps` labels, f has passed `*enough` (if given), and `length` becomes that f;
    //   none       there is no continuation, or the budget has run out.
    SpurOutcome find(std::vector<ArcId>& path, NodeId from, Length& length, const NodeMarks& blocked, std::size_t steps,
                     const Length* enough, Budget& budget) {
        if (!limited_.empty()) bounds_.grow(kInfinite, TaskPool::one_thread(), budget);
        tree_path_blocked_.reset(network_.node_count);
        labels_.reset(network_.node_count, limited_.size());
        open_.clear();
        next_use_.assign(limited_.size(), 0);
        for (std::size_t i = 0; i < limited_.size(); ++i) {
            for (const ArcId arc : path) next_use_[i] += network_.forward.cost(arc)[limited_[i]];
        }
        enqueue({length, from, kNone, kNone}, next_use_.data(), budget);
        for (std::size_t step = 0; !open_.empty() && !budget.exhausted_after_step([&] { return bytes(); }); ++step) {
            std::ranges::pop_heap(open_, std::greater{});
            length = open_.back().first;
            const std::uint32_t id = ~open_.back().second;
            open_.pop_back();
            if (step > steps && enough != nullptr && length > *enough) return SpurOutcome::postponed;
            const NodeId node = labels_[id].node;
            if (labels_.dominate(node, labels_.use(id))) continue;
            if (limited_.empty() ? tree_path_is_free(node, blocked) : node == target_) {
                append_route(id, path);
                return SpurOutcome::found;
            }
            expand(id, blocked, budget);
        }
        return SpurOutcome::none;
    }

    std::size_t bytes() const {
        const std::size_t of_a_label = sizeof(Label) + sizeof(open_[0]) + limited_.size() * sizeof(Cost);
        return tree_.bytes() + bounds_.bytes() + labels_.all().size() * of_a_label;
    }
    std::size_t nodes_reached() const { return tree_.reached().size(); }

private:
    struct Label {
        Length length;
        NodeId node;
        std::uint32_t parent;
        ArcId arc;
        std::uint32_t settled_before = kNone;
    };

    [[gnu::noinline]] void grow_tree_to(NodeId wanted, Budget& budget) {
        const Adjacency& arcs = network_.backward;
        while (!tree_.settled(wanted)) {
            if (budget.exhausted_after_step([&] { return bytes(); })) return;
            const NodeId node = tree_.settle_next();
            if (node == kNone) return;
            const Length here = tree_[node].distance;
            for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
                if (tree_.settled(arcs.head[arc])) continue;
                tree_.offer(arcs.head[arc], join(here, packing_.template pack<Words>(arcs.cost(arc))), node,
                            arcs.link[arc]);
            }
        }
    }

    // Adds a label to the open list, unless the label is dominated or cannot reach the target within the limits.
    void enqueue(const Label& label, const Cost* use, Budget& budget) {
        const Length* rest = distance(label.node, budget);
        if (rest == nullptr || labels_.dominate(label.node, use)) return;
        for (std::size_t i = 0; i < limited_.size(); ++i) {
            const Cost bound = bounds_.at(limited_[i], label.node);
            if (bound == kInfinite || use[i] + bound > limits_[limited_[i]]) return;
        }
        const std::uint32_t id = labels_.add(label, use);
        open_.emplace_back(join(label.length, *rest), ~id);  // among equals the newest, which is nearer the target
        std::ranges::push_heap(open_, std::greater{});
    }

    void expand(std::uint32_t id, const NodeMarks& blocked, Budget& budget) {
        const Adjacency& arcs = network_.forward;
        const NodeId node = labels_[id].node;
        labels_.settle(id);
        for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
            if (blocked[arcs.head[arc]]) continue;
            for (std::size_t i = 0; i < limited_.size(); ++i)
                next_use_[i] = labels_.use(id)[i] + arcs.cost(arc)[limited_[i]];
            enqueue({after(labels_[id].length, arc), arcs.head[arc], id, arc}, next_use_.data(), budget);
        }
    }

    // Whether the tree path from a node to the target avoids the blocked nodes. The nodes of a path that does not are
    // marked, so that no later call walks it again.
    bool tree_path_is_free(NodeId from, const NodeMarks& blocked) {
        NodeId end = from;
        while (end != kNone && !blocked[end] && !tree_path_blocked_[end]) end = tree_[end].parent;
        if (end == kNone) return true;
        for (; from != end; from = tree_[from].parent) tree_path_blocked_.mark(from);
        return false;
    }

    // Appends the arcs of a label's path, and then those of the tree path from its node.
    void append_route(std::uint32_t id, std::vector<ArcId>& path) const {
        const auto before = static_cast<std::ptrdiff_t>(path.size());
        for (std::uint32_t at = id; labels_[at].parent != kNone; at = labels_[at].parent)
            path.push_back(labels_[at].arc);
        std::reverse(path.begin() + before, path.end());
        for (NodeId node = labels_[id].node; node != target_; node = tree_[node].parent) {
            ArcId arc = network_.forward.begin(node);
            while (network_.forward.link[arc] != tree_[node].arc || network_.forward.head[arc] != tree_[node].parent)
                ++arc;
            path.push_back(arc);
        }
    }

    Packing packing_;
    Network network_;
    Costs limits_;
    std::vector<std::uint32_t> limited_;
    NodeId target_ = 0;
    LexicographicDijkstra<Words> tree_;  // backward, so it records links in place of arcs
    LowerBounds bounds_;

    ResourceLabels<Label> labels_;
    Costs next_use_;                                      // of the label that is being made
    std::vector<std::pair<Length, std::uint32_t>> open_;  // a heap of f and the label's complemented number
    NodeMarks tree_path_blocked_;
};

}  // namespace paretopath::inline search
