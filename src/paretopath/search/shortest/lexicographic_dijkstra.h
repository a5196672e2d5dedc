// Dijkstra's algorithm on packed weights (priorities.h), one node at a time.
//
// Problem    The lexicographically shortest paths from a root, in a graph that the caller need not build, such as a
//            residual graph, or a network without some of its nodes.
// Method     The caller takes the nearest node from settle_next(), and calls offer() for each arc that leaves the
//            node. A radix queue orders the nodes by their distance's first word, and a heap orders those that agree
//            in it.
// Invariant  No offer is below the distance of the node that was settled last. So a settled node's distance is final.
// Cost       That of Dijkstra's algorithm on the nodes reached. dijkstra.h is faster for one cost on a Network's own
//            arcs.
#pragma once

#include <queue>

#include "kernels/support/radix_queue.h"
#include "paretopath/search/shortest/priorities.h"

namespace paretopath::inline search {

template <std::size_t Words>
class LexicographicDijkstra {
public:
    // The best path to a node so far: its weight, and the node and arc that it came by (kNone at the root).
    struct Label {
        Weight<Words> distance;
        NodeId parent;
        ArcId arc;
    };

    // Begins a search from `root`, in time proportional to the previous search and not to the graph.
    void start(std::size_t node_count, NodeId root) {
        for (const NodeId node : reached_) states_[node] = State::unseen;
        reached_.clear();
        states_.reserve(node_count);
        labels_.reserve(node_count);
        queue_.clear();
        nearest_.clear();
        offer(root, {}, kNone, kNone);
    }

    // Relaxes an arc: records this path to the node if it is shorter than the best so far.
    void offer(NodeId node, const Weight<Words>& distance, NodeId parent, ArcId arc) {
        if (states_[node] == State::unseen) {
            states_[node] = State::queued;
            reached_.push_back(node);
        } else if (labels_[node].distance <= distance) {
            return;
        }
        labels_[node] = {distance, parent, arc};
        const Entry entry{distance, node};
        if (Words > 1 && entry.key() == nearest_key_ && reached_.size() > 1) {
            nearest_.push_back(entry);
            std::ranges::push_heap(nearest_, std::greater{}, &Entry::distance);
        } else {
            queue_.push(entry);
        }
    }

    // Settles the nearest unsettled node and returns it. Returns kNone if every node that was reached is settled.
    NodeId settle_next() {
        while (true) {
            if (nearest_.empty()) {
                if (queue_.empty()) return kNone;
                queue_.pop_least(nearest_);
                nearest_key_ = nearest_[0].key();
                if constexpr (Words > 1) std::ranges::make_heap(nearest_, std::greater{}, &Entry::distance);
            }
            if constexpr (Words > 1) std::ranges::pop_heap(nearest_, std::greater{}, &Entry::distance);
            const NodeId node = nearest_.back().node;
            nearest_.pop_back();
            if (settled(node)) continue;  // the entry is from before the node's distance fell
            states_[node] = State::settled;
            return node;
        }
    }

    bool settled(NodeId node) const { return states_[node] == State::settled; }
    const Label& operator[](NodeId node) const { return labels_[node]; }
    const std::vector<NodeId>& reached() const { return reached_; }
    std::size_t bytes() const { return queue_.bytes() + reached_.size() * (sizeof(Label) + sizeof(NodeId) + 1); }

private:
    enum class State : std::uint8_t { unseen, queued, settled };

    struct Entry {
        Weight<Words> distance;
        NodeId node;
        std::uint64_t key() const { return static_cast<std::uint64_t>(distance.words[0]); }
    };

    kernels::ZeroedArray<State> states_;
    kernels::ZeroedArray<Label> labels_;
    std::vector<NodeId> reached_;
    kernels::RadixQueue<Entry> queue_;
    std::vector<Entry> nearest_;  // the heap of the entries whose first word is `nearest_key_`
    std::uint64_t nearest_key_ = 0;
};

// A set of nodes that is emptied in constant time.
class NodeMarks {
public:
    void reset(std::size_t node_count) {
        ++epoch_;
        if (epoch_ == 0 || stamps_.size() < node_count) {
            stamps_.assign(node_count, 0);
            epoch_ = 1;
        }
    }
    void mark(NodeId node) { stamps_[node] = epoch_; }
    bool operator[](NodeId node) const { return stamps_[node] == epoch_; }

private:
    std::vector<std::uint32_t> stamps_;
    std::uint32_t epoch_ = 0;
};

}  // namespace paretopath::inline search
