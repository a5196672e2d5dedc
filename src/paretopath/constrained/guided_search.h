// A* under a consistent potential. It can be resumed after it has met its goal.
#pragma once

#include "kernels/radix_queue.h"
#include "paretopath/graph/network.h"

namespace paretopath {

class GuidedSearch {
public:
    // potential(node) is kInfinite for a node to leave out.
    template <class Potential>
    void start(NodeId node_count, NodeId root, const Potential& potential) {
        for (const NodeId node : touched_) nodes_[node] = {};
        touched_.clear();
        nodes_.reserve(node_count);
        queue_.clear();
        batch_.clear();
        arcs_scanned_ = 0;
        reach(root, 0, kNone, kNone, kMaxPathCost, potential);
    }

    // Settles the nodes whose distance plus potential is at most `ceiling`, and returns true early at `goal`.
    // weigh(arc) is kInfinite for an arc to leave out. The ceiling must not rise from call to call.
    template <class Weigh, class Potential>
    bool advance(const Adjacency& arcs, const Weigh& weigh, const Potential& potential, Cost ceiling, NodeId goal) {
        while (!batch_.empty() || !queue_.empty()) {
            if (batch_.empty()) queue_.pop_least(batch_);
            const Entry entry = batch_.back();
            if (entry.estimate > ceiling) break;
            batch_.pop_back();
            if (std::exchange(nodes_[entry.node].state, kSettled) == kSettled) continue;
            const Cost distance = nodes_[entry.node].distance;
            arcs_scanned_ += arcs.end(entry.node) - arcs.begin(entry.node);
            for (ArcId arc = arcs.begin(entry.node); arc < arcs.end(entry.node); ++arc) {
                if (nodes_[arcs.head[arc]].state == kSettled) continue;
                if (const Cost weight = weigh(arc); weight != kInfinite)
                    reach(arcs.head[arc], distance + weight, entry.node, arc, ceiling, potential);
            }
            if (entry.node == goal) return true;
        }
        return false;
    }

    // kInfinite unless the node is settled.
    Cost distance(NodeId node) const { return nodes_[node].state == kSettled ? nodes_[node].distance : kInfinite; }

    std::vector<ArcId> arcs_from_root(NodeId node) const {
        std::vector<ArcId> arcs;
        for (; nodes_[node].parent != kNone; node = nodes_[node].parent) arcs.push_back(nodes_[node].arc);
        std::ranges::reverse(arcs);
        return arcs;
    }

    std::size_t arcs_scanned() const { return arcs_scanned_; }
    std::size_t bytes() const { return queue_.bytes() + touched_.size() * (sizeof(Node) + sizeof(NodeId)); }

private:
    enum State : std::uint8_t { kUntouched, kReached, kSettled };
    struct Node {
        Cost distance, potential;
        NodeId parent;
        ArcId arc;
        State state;
    };
    struct Entry {
        Cost estimate;
        NodeId node;
        Cost key() const { return estimate; }
    };

    template <class Potential>
    void reach(NodeId id, Cost distance, NodeId parent, ArcId arc, Cost ceiling, const Potential& potential) {
        Node& node = nodes_[id];
        if (node.state == kUntouched) {
            node = {kInfinite, potential(id), kNone, kNone, kReached};
            touched_.push_back(id);
        }
        if (distance >= node.distance || node.potential > ceiling || distance > ceiling - node.potential) return;
        node = {distance, node.potential, parent, arc, kReached};
        queue_.push({distance + node.potential, id});
    }

    kernels::ZeroedArray<Node> nodes_;
    std::vector<NodeId> touched_;
    std::vector<Entry> batch_;
    kernels::RadixQueue<Entry> queue_;
    std::size_t arcs_scanned_ = 0;
};

}  // namespace paretopath
