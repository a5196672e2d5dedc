// Connected components, with directions ignored, and subgraphs.
#pragma once

#include <vector>

#include "paretopath/graph/graph.h"

namespace paretopath::inline graph {

std::size_t component_count(const Graph& graph);

// Returns the component with the most nodes, and among equals the first. Links keep their positions.
Graph largest_component(const Graph& graph);

// Returns a graph with the same nodes and only these links, which keep their positions.
Graph keep_links(const Graph& graph, std::span<const LinkId> links);

}  // namespace paretopath::inline graph
