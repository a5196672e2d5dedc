// The labels of a search for the cheapest path within limits, and their dominance check.
//
// A *resource* is a dimension that has a limit, and a label's *use* is its path's cost in each resource. The search
// must settle the labels of a node in order of their cost. A label is then redundant if a label that is settled at its
// node uses no more of any resource, so the check need not compare costs. Without resources, this is Dijkstra's rule
// that a node is settled once.
//
// A node's settled labels form a linked list, which suits the many short searches of k_shortest/spur_path_search.h and
// protect/limited_routes.h. One long search is better served by the SIMD fronts of constrained/limited_search.h.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "paretopath/graph/network.h"

namespace paretopath::inline search {

// A Label has a `node`, and a `settled_before` that this class sets.
template <class Label>
class ResourceLabels {
public:
    // Removes all labels, in time proportional to their number.
    void reset(NodeId node_count, std::size_t resources) {
        for (const Label& label : labels_) last_settled_[label.node] = kNone;
        last_settled_.resize(node_count, kNone);
        labels_.clear();
        uses_.clear();
        resources_ = resources;
    }

    // Stores a label and returns its number. That invalidates the pointers that use() has returned.
    std::uint32_t add(const Label& label, const Cost* use) {
        labels_.push_back(label);
        for (std::size_t i = 0; i < resources_; ++i) uses_.push_back(use[i]);
        return static_cast<std::uint32_t>(labels_.size() - 1);
    }

    // Makes a label, which must not be dominated, count in later checks at its node.
    void settle(std::uint32_t id) {
        labels_[id].settled_before = last_settled_[labels_[id].node];
        last_settled_[labels_[id].node] = id;
    }

    // Whether a label that is settled at the node uses no more than `other_use` of every resource.
    bool dominate(NodeId node, const Cost* other_use) const {
        for (std::uint32_t id = last_settled_[node]; id != kNone; id = labels_[id].settled_before) {
            if (std::equal(use(id), use(id + 1), other_use, std::less_equal{})) return true;
            if (resources_ == 1) break;  // the label settled last uses the least
        }
        return false;
    }

    const Label& operator[](std::uint32_t id) const { return labels_[id]; }
    const std::vector<Label>& all() const { return labels_; }
    const Cost* use(std::uint32_t id) const { return uses_.data() + id * resources_; }
    std::size_t bytes() const { return labels_.capacity() * sizeof(Label) + uses_.capacity() * sizeof(Cost); }

private:
    std::size_t resources_ = 0;
    std::vector<Label> labels_;
    Costs uses_;                               // label by label
    std::vector<std::uint32_t> last_settled_;  // by node
};

}  // namespace paretopath::inline search
