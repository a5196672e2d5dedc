// The network of a query that has limits on bottlenecks, or a source that may not be passed. It is cut from the
// model's in a pass over the arcs, and all threads share the latest ones.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>

#include "paretopath/model/model.h"

namespace paretopath::inline search {

// What sets a query's network apart.
struct Cut {
    NodeId source = kNone;  // if it has departures
    Costs caps;             // the worst rank that each gate lets through

    bool operator==(const Cut&) const = default;
    bool admits(const Adjacency& gates, ArcId arc) const {
        return caps.empty() || std::equal(caps.begin(), caps.end(), gates.cost(arc), std::greater_equal{});
    }
};

struct CutNetwork {
    Network network;
    std::shared_ptr<LazyContraction> contraction = std::make_shared<LazyContraction>();
};

class NetworkCache : public RecentlyUsed<Cut, CutNetwork> {};

// From the model's cache, or else cut anew.
CutNetwork network_for(const Model& model, const Cut& cut);

}  // namespace paretopath::inline search
