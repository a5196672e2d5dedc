#include "paretopath/constrained/baselines/all_hops.h"

#include <cassert>

namespace paretopath::constrained::baselines {

void AllHops::start(const Adjacency& out, const Adjacency& in, NodeId root, NodeId goal, Cost most) {
    out_ = &out;
    in_ = &in;
    goal_ = goal;
    most_ = most;
    for (const NodeId node : frontier_) current_[node] = {};
    for (const Label& label : labels_) first_label_[label.node] = kNone;
    first_label_[root] = 0;
    labels_.assign(1, {0, std::uint64_t{1} << root % 64, kNone, root, kNone});
    frontier_.assign(1, root);
    current_[root] = {0, 1};
}

void AllHops::gather_neighbours() {
    neighbours_.clear();
    for (const NodeId node : frontier_) {
        for (ArcId arc = out_->begin(node); arc < out_->end(node) && node != goal_; ++arc) {
            const NodeId head = out_->head[arc];
            if (next_[head].end == 0) neighbours_.push_back(head);
            next_[head].end = 1;  // marks the node as listed, until merge() sets its range
        }
    }
}

// A parent is older than its label, so the walk back can end before the node's first label.
bool AllHops::visits(std::uint32_t label, NodeId node) const {
    for (; label != kNone && label >= first_label_[node]; label = labels_[label].parent) {
        if ((labels_[label].sketch >> node % 64 & 1) == 0) return false;
        if (labels_[label].node == node) return true;
    }
    return false;
}

void AllHops::merge(NodeId node, Budget& budget, Counters& work) {
    const std::size_t first = labels_.size();
    work.labels_made += heap_.size();
    std::make_heap(heap_.begin(), heap_.end());
    while (!heap_.empty() && heap_.front().cost <= most_ && labels_.size() - first < k_) {
        if (budget.exhausted_after_step([&] { return bytes(); })) break;
        std::pop_heap(heap_.begin(), heap_.end());
        Extension& best = heap_.back();
        if (!visits(best.parent, node)) {
            assert(labels_.size() == first || labels_.back().cost <= best.cost);
            if (labels_.size() == kNone) throw std::bad_alloc();
            first_label_[node] = std::min(first_label_[node], static_cast<std::uint32_t>(labels_.size()));
            labels_.push_back({best.cost, labels_[best.parent].sketch | std::uint64_t{1} << node % 64, best.parent,
                               node, in_->link[best.arc]});
        }
        ++best.parent;
        if (best.parent == current_[in_->head[best.arc]].end) {
            heap_.pop_back();
        } else {
            best.cost += labels_[best.parent].cost - labels_[best.parent - 1].cost;
            std::push_heap(heap_.begin(), heap_.end());
        }
    }
    work.labels_expanded += labels_.size() - first;
    next_[node] = {static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(labels_.size())};
}

bool AllHops::finish_layer() {
    for (const NodeId node : frontier_) current_[node] = {};
    frontier_.clear();
    for (const NodeId node : neighbours_) {
        const LabelRange found = std::exchange(next_[node], {});
        if (found.begin == found.end) continue;
        current_[node] = found;
        frontier_.push_back(node);
    }
    return !frontier_.empty();
}

}  // namespace paretopath::constrained::baselines
