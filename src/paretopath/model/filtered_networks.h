// The network of a query that has limits on bottlenecks, or a source that may not be passed. It is filter from the
// model's in a pass over the arcs, and all threads share the latest ones.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>

#include "paretopath/model/model.h"

namespace paretopath::inline model {

// What sets a query's network apart.
struct ArcFilter {
    NodeId source = kNone;  // if it has source_arcs
    Costs caps;             // the worst rank that each bottleneck lets through

    bool operator==(const ArcFilter&) const = default;
    bool admits(const Adjacency& bottleneck_filters, ArcId arc) const {
        return caps.empty() || std::equal(caps.begin(), caps.end(), bottleneck_filters.cost(arc), std::greater_equal{});
    }
};

struct FilteredNetwork {
    Network network;
    std::shared_ptr<LazyContraction> contraction = std::make_shared<LazyContraction>();
};

class NetworkCache : public RecentlyUsed<ArcFilter, FilteredNetwork> {};

// From the model's cache, or else filter anew.
FilteredNetwork network_for(const Model& model, const ArcFilter& filter);

}  // namespace paretopath::inline model
