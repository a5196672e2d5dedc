// Dijkstra's algorithm, which can be paused and resumed. While paused it gives consistent lower bounds.
#pragma once

#include <vector>

#include "kernels/radix_queue.h"
#include "paretopath/graph/network.h"

namespace paretopath::inline search {

class alignas(64) Dijkstra {
public:
    // Costs time in proportion to the previous search, not to the graph.
    void start(NodeId node_count, std::span<const NodeId> sources) {
        for (const NodeId node : reached_nodes_) reached_[node / 64] = 0;
        reached_nodes_.clear();
        reached_.reserve(node_count / 64 + 1);
        distance_.reserve(node_count);
        queue_.clear();
        batch_.clear();
        radius_ = arcs_scanned_ = 0;
        for (const NodeId source : sources) improve(source, 0);
    }

    // Settles nodes until stop() says so or none is left.
    // extend(distance, arc) is the distance beyond the arc, no less than before it, or kInfinite to skip the arc.
    // improved(tail, arc) is called when the arc gives its head a better distance.
    template <class Extend, class Stop, class Improved>
    void advance(const Adjacency& arcs, const Extend& extend, const Stop& stop, const Improved& improved) {
        while (true) {
            if (batch_.empty()) {
                if (queue_.empty()) break;
                queue_.pop_least(batch_);
                radius_ = batch_.back().distance;
            }
            if (stop()) return;
            const NodeId node = batch_.back().node;
            batch_.pop_back();
            if (batch_.size() >= 4) prefetch(arcs);
            if (distance_[node] != radius_) continue;
            const ArcId end = arcs.end(node);
            arcs_scanned_ += end - arcs.begin(node);
            for (ArcId arc = arcs.begin(node); arc < end; ++arc) {
                const Cost beyond = extend(radius_, arc);
                if (beyond != kInfinite && improve(arcs.head[arc], beyond)) improved(node, arc);
            }
        }
        radius_ = kInfinite;
    }

    template <class Extend, class Stop>
    void advance(const Adjacency& arcs, const Extend& extend, const Stop& stop) {
        advance(arcs, extend, stop, [](NodeId, ArcId) {});
    }

    // Every node nearer than this is settled.
    Cost radius() const { return radius_; }
    bool finished() const { return radius_ == kInfinite; }
    Cost tentative(NodeId node) const { return reached(node) ? distance_[node] : kInfinite; }
    bool exact(NodeId node) const { return tentative(node) <= radius_; }
    Cost lower_bound(NodeId node) const { return std::min(tentative(node), radius_); }
    std::size_t arcs_scanned() const { return arcs_scanned_; }
    const std::vector<NodeId>& reached_nodes() const { return reached_nodes_; }
    std::size_t bytes() const { return queue_.bytes() + reached_nodes_.size() * (sizeof(Cost) + sizeof(NodeId)); }

private:
    struct Entry {
        Cost distance;
        NodeId node;
        Cost key() const { return distance; }
    };

    // The bits fit in cache where the distances do not, and most questions end at them.
    bool reached(NodeId node) const { return (reached_[node / 64] >> node % 64 & 1) != 0; }

    bool improve(NodeId node, Cost distance) {
        if (!reached(node)) {
            reached_[node / 64] |= std::uint64_t{1} << node % 64;
            reached_nodes_.push_back(node);
        } else if (distance_[node] <= distance) {
            return false;
        }
        distance_[node] = distance;
        queue_.push({distance, node});

        return true;
    }

    void prefetch(const Adjacency& arcs) {
        const NodeId later = batch_[batch_.size() - 4].node;
        __builtin_prefetch(&distance_[later]);
        __builtin_prefetch(&arcs.first[later]);
        const ArcId arc = arcs.begin(batch_[batch_.size() - 2].node);
        __builtin_prefetch(arcs.head.data() + arc);
        __builtin_prefetch(arcs.cost(arc));
    }

    Cost radius_ = 0;
    std::size_t arcs_scanned_ = 0;
    kernels::ZeroedArray<std::uint64_t> reached_;
    kernels::ZeroedArray<Cost> distance_;
    std::vector<NodeId> reached_nodes_;
    std::vector<Entry> batch_;
    kernels::RadixQueue<Entry> queue_;
};

// A search that remembers its tree.
class ShortestPathTree {
public:
    template <class Extend, class Stop>
    void grow(NodeId node_count, const Adjacency& arcs, std::span<const NodeId> roots, const Extend& extend,
              const Stop& stop) {
        search.start(node_count, roots);
        parents_.reserve(node_count);
        for (const NodeId root : roots) parents_[root] = {kNone, kNone};
        resume(arcs, extend, stop);
    }
    template <class Extend, class Stop>
    void resume(const Adjacency& arcs, const Extend& extend, const Stop& stop) {
        search.advance(arcs, extend, stop, [&](NodeId tail, ArcId arc) { parents_[arcs.head[arc]] = {tail, arc}; });
    }

    NodeId parent(NodeId node) const { return parents_[node].node; }
    ArcId parent_arc(NodeId node) const { return parents_[node].arc; }
    // From the node up to its root.
    std::vector<ArcId> arcs_to_root(NodeId node) const {
        std::vector<ArcId> arcs;
        for (; parent(node) != kNone; node = parent(node)) arcs.push_back(parent_arc(node));
        return arcs;
    }

    Dijkstra search;

private:
    struct Parent {
        NodeId node;
        ArcId arc;
    };
    kernels::ZeroedArray<Parent> parents_;
};

}  // namespace paretopath::inline search
