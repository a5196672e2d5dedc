// The limits on each path's sums and products in `protect`, and the cheapest path within them.
//
// A path's *use* is its cost in each limited dimension, as in search/resource_labels.h.
#pragma once

#include <functional>

#include "kernels/backward_search/dijkstra.h"
#include "paretopath/model/model.h"
#include "paretopath/search/budget.h"
#include "paretopath/search/resource_labels.h"

namespace paretopath::protect {

// Tells which prefixes can still reach the target within the limits, from the distances to it in each limited
// dimension.
class PathLimits {
public:
    explicit PathLimits(const Model& model) : model_(model) {}

    // Reads the model's present limits and finds those distances. Returns the number of arcs that it scanned.
    std::size_t start(NodeId target, Budget& budget);
    std::size_t bytes() const;

    // The number of limited dimensions, which is the length of a use.
    std::size_t count() const { return limited_.size(); }
    // Sets `next` to `use` plus the arc's costs. Returns whether the target may still be reached within the limits.
    bool extend(const Cost* use, ArcId arc, Cost* next) const {
        const Adjacency& arcs = model_.network.forward;
        for (std::size_t i = 0; i < limited_.size(); ++i) {
            next[i] = use[i] + arcs.cost(arc)[limited_[i]];
            const Cost rest = to_target_[i].tentative(arcs.head[arc]);
            if (rest == kInfinite || next[i] + rest > model_.limits[limited_[i]]) return false;
        }
        return true;
    }
    // Whether `use` is at most `other` in every limited dimension.
    bool covers(const Cost* use, const Cost* other) const {
        return std::equal(use, use + count(), other, std::less_equal{});
    }
    // Whether a whole path meets the limits.
    bool admit(NodeId source, const std::vector<LinkId>& links) const {
        return limited_.empty() || model_.within_limits(model_.path_along(source, links).costs);
    }

private:
    const Model& model_;
    std::vector<std::uint32_t> limited_;
    std::vector<kernels::Dijkstra> to_target_;
};

// The cheapest path within the limits, by label setting in order of length. On reduced costs (instance.h) that is A*.
// Unlike search/k_shortest/spur_path_search.h, it leaves out arcs, not nodes, and needs no backward search of its own.
// The number of labels can be exponential.
class LimitedRouter {
public:
    // Gives an arc's length, or kInfinite for an arc to leave out.
    using ArcLength = std::function<Cost(ArcId)>;

    LimitedRouter(const Network& network, const PathLimits& limits) : network_(network), limits_(limits) {}

    // Writes the shortest path within the limits to `links`, and returns its length. Returns kInfinite if there is no
    // such path, or if the budget runs out.
    Cost route(NodeId source, NodeId target, const ArcLength& length, Budget& budget, std::vector<LinkId>& links);
    std::size_t bytes() const { return labels_.bytes(); }
    std::size_t arcs_scanned() const { return arcs_scanned_; }

private:
    struct Label {
        NodeId node;
        std::uint32_t parent;
        LinkId link;
        std::uint32_t settled_before = kNone;
    };

    const Network& network_;
    const PathLimits& limits_;
    ResourceLabels<Label> labels_;
    std::size_t arcs_scanned_ = 0;
};

}  // namespace paretopath::protect
