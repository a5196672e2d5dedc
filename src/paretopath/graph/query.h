#pragma once

#include <vector>

#include "paretopath/graph/graph.h"

namespace paretopath {

struct Query {
    NodeId source = 0;
    std::vector<NodeId> targets;
};

}  // namespace paretopath
