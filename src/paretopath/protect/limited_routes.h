// The limits on a path's sums and products, as the pair searches meet them.
//
// Method     Distances to the target in each limited dimension show early which beginnings cannot be completed. The
//            cheapest path within the limits is found by settling labels in order of cost.
#pragma once

#include <functional>

#include "paretopath/model/model.h"
#include "paretopath/search/budget.h"
#include "paretopath/search/resource_labels.h"
#include "paretopath/search/shortest/dijkstra.h"

namespace paretopath::protect {

class PathLimits {
public:
    explicit PathLimits(const Model& model) : model_(model) {}

    // Reads the model's limits. Returns the arcs that it scanned.
    std::size_t start(NodeId target, Budget& budget);
    std::size_t bytes() const;

    // A path's *use* has a value for each of the limited dimensions.
    std::size_t count() const { return limited_.size(); }
    // Adds the arc to a use. False if the target can then not be reached within the limits.
    bool extend(const Cost* use, ArcId arc, Cost* next) const {
        const Adjacency& arcs = model_.network.forward;
        for (std::size_t i = 0; i < limited_.size(); ++i) {
            next[i] = use[i] + arcs.cost(arc)[limited_[i]];
            const Cost rest = to_target_[i].tentative(arcs.head[arc]);
            if (rest == kInfinite || next[i] + rest > model_.limits[limited_[i]]) return false;
        }
        return true;
    }
    bool covers(const Cost* use, const Cost* other) const {
        return std::equal(use, use + count(), other, std::less_equal{});
    }
    bool admit(NodeId source, const std::vector<LinkId>& links) const {
        return limited_.empty() || model_.within_limits(model_.path_along(source, links).costs);
    }

private:
    const Model& model_;
    std::vector<std::uint32_t> limited_;
    std::vector<Dijkstra> to_target_;
};

class LimitedRouter {
public:
    // What an arc adds to a label's key; kInfinite for an arc to leave out.
    using ArcLength = std::function<Cost(ArcId)>;

    LimitedRouter(const Network& network, const PathLimits& limits) : network_(network), limits_(limits) {}

    // The least length within the limits. kInfinite if there is none, or if the budget runs out.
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
