// The least cost from a source to the nearest target in one dimension, by Dijkstra's algorithm from both ends.
#pragma once

#include "paretopath/graph/query.h"
#include "paretopath/search/dijkstra.h"

namespace paretopath::inline search {

class LeastCost {
public:
    // kInfinite if there is no path.
    Cost find(const Network& network, std::uint32_t dimension, const Query& query);

private:
    Dijkstra forward_, backward_;
};

}  // namespace paretopath::inline search
