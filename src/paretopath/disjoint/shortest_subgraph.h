// The arcs that lie on best paths from a source to a target.
#pragma once

#include "paretopath/graph/network.h"
#include "paretopath/search/budget.h"

namespace paretopath {

// Best by the network's sums in order of priority. The result has the same nodes, and one dimension of zeros.
Network shortest_subgraph(const Network& network, NodeId source, NodeId target, Budget& budget);

}  // namespace paretopath
