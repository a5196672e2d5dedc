#pragma once

#include "paretopath/graph/graph.h"

namespace paretopath::inline graph {

// A value for each of some nodes.
struct NodeColumn {
    Column column;
    Array<NodeId> nodes;
};

}  // namespace paretopath::inline graph
