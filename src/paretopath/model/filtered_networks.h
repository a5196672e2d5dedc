// The network of a query that has limits of its own on bottlenecks, or whose source may not be passed. It is filtered
// from the model's network in one pass over the arcs, and all threads share the latest such networks.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>

#include "paretopath/model/model.h"

namespace paretopath::inline model {

// Which arcs a query's network has. Queries with equal filters share a network.
struct ArcFilter {
    NodeId source = kNone;  // the query's source, if that has source arcs (build_arcs.h)
    Costs caps;             // the highest cost allowed in each of the model's bottleneck filters; empty to allow all

    bool operator==(const ArcFilter&) const = default;
    // Whether the arc's costs in the bottleneck filters are within the caps.
    bool admits(const Adjacency& bottleneck_filters, ArcId arc) const {
        return caps.empty() || std::equal(caps.begin(), caps.end(), bottleneck_filters.cost(arc), std::greater_equal{});
    }
};

struct FilteredNetwork {
    Network network;
    std::shared_ptr<LazyContraction> contraction = std::make_shared<LazyContraction>();
};

class NetworkCache : public RecentlyUsed<ArcFilter, FilteredNetwork> {};

// Returns the network for a filter from the model's cache, and builds it if it is not there.
FilteredNetwork network_for(const Model& model, const ArcFilter& filter);

}  // namespace paretopath::inline model
