// k-EB: Bellman-Ford extended to the k best paths of every hop count.
//
// Problem    For each h, the k cheapest simple paths of exactly h hops. A heuristic.
// Method     Layer h extends the paths of layer h - 1. At each node a heap holds the best unused path through each
//            incoming arc, and yields the k cheapest (the "FA merge"). A path that would loop is skipped.
// Invariant  A node's paths in a layer are simple, and sorted by cost. They need not be the k best simple ones: a
//            better one is lost if its prefix was displaced by k paths that would all loop later.
// Cost       O(m + k n log d) a layer for nodes of degree d, and O(k n) memory a layer.
// Source     The Bk-EB paper (2005), section 3.
#pragma once

#include "paretopath/model/model.h"
#include "paretopath/search/budget.h"
#include "paretopath/search/label_path.h"

namespace paretopath::constrained::baselines {

class AllHops {
public:
    AllHops(NodeId node_count, std::size_t k)
        : k_(k), current_(node_count), next_(node_count), first_label_(node_count, kNone) {}

    // Begins with layer 0, the empty path at `root`. Paths follow the arcs `out`, whose reverse is `in`. They are not
    // extended past `goal`, and are dropped once they cost more than `most`.
    void start(const Adjacency& out, const Adjacency& in, NodeId root, NodeId goal, Cost most);

    // Adds the layer of the paths with one more hop, where weigh(costs) gives an arc's cost. Returns false if that
    // layer is empty, as all later ones would be, or if the budget runs out.
    template <class Weigh>
    bool advance(const Weigh& weigh, Budget& budget, Counters& work) {
        gather_neighbours();
        for (const NodeId node : neighbours_) {
            heap_.clear();
            for (ArcId arc = in_->begin(node); arc < in_->end(node) && !budget.spent(); ++arc) {
                const LabelRange before = current_[in_->head[arc]];
                if (before.begin != before.end && in_->head[arc] != goal_)
                    heap_.push_back({labels_[before.begin].cost + weigh(in_->cost(arc)), before.begin, arc});
            }
            merge(node, budget, work);
        }
        return finish_layer() && !budget.spent();
    }

    // The range of the labels of the latest layer's paths to the goal, cheapest first.
    std::pair<std::uint32_t, std::uint32_t> arrivals() const { return {current_[goal_].begin, current_[goal_].end}; }
    Cost cost(std::uint32_t label) const { return labels_[label].cost; }
    std::vector<LinkId> links_from_root(std::uint32_t label) const { return links_to(labels_, label); }
    std::size_t bytes() const { return labels_.capacity() * sizeof(Label); }

private:
    struct Label {
        Cost cost;
        std::uint64_t sketch;  // bit v % 64 for each node v on the path, which spares most tests for a loop
        std::uint32_t parent;
        NodeId node;
        LinkId link;
    };
    struct LabelRange {
        std::uint32_t begin = 0, end = 0;
    };
    // The best unused path of the previous layer, followed by one arc into the node at hand. The cheapest tops a heap.
    struct Extension {
        Cost cost;
        std::uint32_t parent;
        ArcId arc;
        bool operator<(const Extension& other) const { return std::tie(cost, arc) > std::tie(other.cost, other.arc); }
    };

    // Lists the nodes that the next layer can reach.
    void gather_neighbours();
    // The FA merge: takes the node's k cheapest loopless paths from the heap.
    void merge(NodeId node, Budget& budget, Counters& work);
    // Whether the label's path passes the node.
    bool visits(std::uint32_t label, NodeId node) const;
    // Makes the new layer the current one, and returns whether it has any path.
    bool finish_layer();

    std::size_t k_;
    const Adjacency *out_ = nullptr, *in_ = nullptr;
    NodeId goal_ = 0;
    Cost most_ = 0;
    std::vector<Label> labels_;
    std::vector<LabelRange> current_, next_;  // by node
    std::vector<std::uint32_t> first_label_;  // each node's oldest label, or kNone
    std::vector<NodeId> frontier_, neighbours_;
    std::vector<Extension> heap_;
};

}  // namespace paretopath::constrained::baselines
