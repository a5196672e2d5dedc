#pragma once

#include <vector>

#include "paretopath/graph/graph.h"

namespace paretopath::inline graph {

struct Query {
    NodeId source = 0;
    std::vector<NodeId> targets;
};

}  // namespace paretopath::inline graph
