#pragma once

#include "paretopath/graph/graph.h"

namespace paretopath::inline graph {

// A value for each of some nodes.
struct NodeColumn {
    Column column;
    Array<NodeId> nodes;      // the node of each row
    Array<LinkId> rows = {};  // by node, once the column is among a search's requirements; kNone for a node without
};

}  // namespace paretopath::inline graph
