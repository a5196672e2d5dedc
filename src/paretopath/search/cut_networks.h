// The network of a query that has limits on bottlenecks, or a source that may not be passed. It is cut from the
// model's in a pass over the arcs, and all threads share the latest ones.
#pragma once

#include <list>
#include <mutex>

#include "paretopath/search/model.h"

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
    Cut cut;
    Network network;
    std::shared_ptr<LazyContraction> contraction = std::make_shared<LazyContraction>();
};

class NetworkCache {
public:
    CutNetwork get(const Model& model, const Cut& cut);

private:
    bool bring_to_front(const Cut& cut);

    std::mutex mutex_;
    std::list<CutNetwork> latest_;
    std::size_t room_ = 0;
};

}  // namespace paretopath::inline search
