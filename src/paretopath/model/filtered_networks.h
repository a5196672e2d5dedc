// The network of a query that has limits on bottlenecks, or a source that may not be passed. It is cut from the
// model's in a pass over the arcs, and all threads share the latest ones.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>

#include "paretopath/model/model.h"

namespace paretopath::inline model {

// What sets a query's network apart.
struct ArcFilter {
    NodeId source = kNone;  // if it has departures
    Costs caps;             // the worst rank that each gate lets through

    bool operator==(const ArcFilter&) const = default;
    bool admits(const Adjacency& gates, ArcId arc) const {
        return caps.empty() || std::equal(caps.begin(), caps.end(), gates.cost(arc), std::greater_equal{});
    }
};

struct FilteredNetwork {
    Network network;
    std::shared_ptr<LazyContraction> contraction = std::make_shared<LazyContraction>();
};

class NetworkCache : public RecentlyUsed<ArcFilter, FilteredNetwork> {};

// From the model's cache, or else cut anew.
FilteredNetwork network_for(const Model& model, const ArcFilter& cut);

}  // namespace paretopath::inline model
