// A table of values on nodes.
#pragma once

#include "paretopath/graph/graph.h"
#include "paretopath/graph_options.h"

#include <filesystem>

namespace paretopath::io {

// A value for each of some nodes.
struct NodeColumn {
    Column column;
    Array<NodeId> nodes;
};

// An empty cell is no value. Throws InputError for a node that is unknown or listed twice.
std::vector<NodeColumn> read_node_table(const std::filesystem::path& file, const Graph& graph,
                                        const GraphOptions& options, std::vector<std::string>& notes);

}  // namespace paretopath::io
