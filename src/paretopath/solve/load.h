// From files or a model to the graph that the user means.
#pragma once

#include <filesystem>

#include "paretopath/base/options.h"
#include "paretopath/graph/graph.h"

namespace paretopath {

// The options of reading, and those of adjust_graph().
const std::vector<OptionSpec>& graph_options();

// Applies --largest-component, --split-links, --assign and --decimals, in that order.
Graph adjust_graph(Graph graph, const Options& options);
// Takes generator_options(), and --assign and --largest-component for afterwards.
Graph generate_adjusted(const std::string& model, const Options& options);
Graph load_graph(std::span<const std::filesystem::path> paths, const Options& options);

}  // namespace paretopath
