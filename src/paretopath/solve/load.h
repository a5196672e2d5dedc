// From files to the graph that the user means.
#pragma once

#include <filesystem>
#include <span>

#include "paretopath/graph/graph.h"
#include "paretopath/graph_options.h"

namespace paretopath::solve {

// Applies --largest-component, --split-links, --assign and --decimals, in that order.
Graph adjust_graph(Graph graph, const GraphOptions& options);
Graph load_graph(std::span<const std::filesystem::path> paths, const GraphOptions& options);

}  // namespace paretopath::solve
