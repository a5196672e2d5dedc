// Small random multigraphs, and the listing of all their simple paths that expected answers are taken from.
#pragma once

#include "paretopath/base/random.h"
#include "paretopath/graph/network.h"

namespace paretopath::test {

// Nodes "0", "1", ... and whole-number columns c1, c2, ... from 0 to `largest`.
// Full of ties, zeros, parallel links and self-loops; directed or not by chance.
Graph random_multigraph(Random& random, int columns, std::int64_t largest = 4, NodeId most_nodes = 7);

using Links = std::vector<LinkId>;

std::vector<Links> all_simple_paths(const Graph& graph, NodeId source, NodeId target);
std::int64_t total(const Graph& graph, std::string_view column, const Links& links);

// Each node's least cost from the nearest of the sources.
Costs bellman_ford(const Network& network, std::uint32_t dimension, const std::vector<NodeId>& sources);

}  // namespace paretopath::test
