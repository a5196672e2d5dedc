// The search that TAMCRA (tamcra.cpp) and H_MCOP (h_mcop.cpp) share. They differ only in how they rate a sub-path.
//
// Problem    A path within the limits. A heuristic.
// Method     Dijkstra's algorithm on a non-linear length, with room for k undominated sub-paths at each node. A full
//            node gives up its worst queued sub-path for a better one.
// Invariant  A node holds at most k labels, and an expanded label stays. So each node is expanded at most k times.
// Cost       O(k n log(k n) + k^2 m) for a fixed number of limits.
#pragma once

#include <queue>

#include "paretopath/model/model.h"
#include "paretopath/search/budget.h"

namespace paretopath::constrained::baselines {

class FewLabels {
public:
    struct Rating {
        double length;                       // orders the queue; infinite for a sub-path to drop
        std::pair<Cost, double> reluctance;  // a full node gives up the sub-path where this is largest
    };

    // Dominance checks look only at the `compared` dimensions.
    FewLabels(const Model& model, std::size_t k, std::vector<std::uint32_t> compared)
        : model_(model), k_(k), compared_(std::move(compared)), kept_(model.network.node_count) {}

    // Returns the first feasible path to the target that leaves the queue. rate(node, costs) gives a sub-path's
    // Rating.
    template <class Rate>
    std::optional<Path> run(NodeId source, NodeId target, const Rate& rate, Budget& budget, Counters& work) {
        const Adjacency& arcs = model_.network.forward;
        start(source);
        while (!queue_.empty()) {
            const std::uint32_t id = queue_.top().second;
            queue_.pop();
            if (!labels_[id].queued) continue;
            labels_[id].queued = false;
            ++work.labels_expanded;
            const NodeId node = labels_[id].node;
            if (node == target) {
                if (Path path = path_to(id); model_.within_limits(path.costs)) return path;
                continue;
            }
            for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
                if (budget.exhausted_after_step([&] { return bytes(); })) return std::nullopt;
                ++work.labels_made;
                next_.assign(costs_of(id), costs_of(id) + arcs.dimensions);
                model_.network.extend(next_.data(), arcs.cost(arc));
                if (dominated(arcs.head[arc])) continue;
                if (const Rating rating = rate(arcs.head[arc], next_); rating.length != HUGE_VAL)
                    offer({rating, arcs.head[arc], id, arcs.link[arc]});
            }
        }
        return std::nullopt;
    }

    // Whether the last run ever lacked room for a sub-path.
    bool crowded() const { return crowded_; }

private:
    struct Label {
        Rating rating;
        NodeId node;
        std::uint32_t parent;
        LinkId link;
        bool queued = true;
    };
    using Entry = std::pair<double, std::uint32_t>;

    const Cost* costs_of(std::uint32_t label) const { return &costs_[label * next_.size()]; }
    std::size_t bytes() const { return labels_.capacity() * (sizeof(Label) + sizeof(Entry)) + 8 * costs_.capacity(); }
    bool no_worse(const Cost* a, const Cost* b) const {
        return std::ranges::all_of(compared_, [&](std::uint32_t d) { return a[d] <= b[d]; });
    }
    void start(NodeId source);
    // Whether a label at the node covers the costs in `next_`.
    bool dominated(NodeId node) const;
    // Queues a label with the costs in `next_`, if its node has room or a worse label to give up.
    void offer(const Label& label);
    Path path_to(std::uint32_t label) const;

    const Model& model_;
    std::size_t k_;
    std::vector<std::uint32_t> compared_;
    std::vector<std::vector<std::uint32_t>> kept_;  // by node
    std::vector<Label> labels_;
    Costs costs_, next_;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
    bool crowded_ = false;
};

}  // namespace paretopath::constrained::baselines
