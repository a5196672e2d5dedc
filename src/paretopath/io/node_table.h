// Values on nodes, from a table or from a program.
#pragma once

#include "paretopath/graph/node_column.h"
#include "paretopath/graph_options.h"
#include "paretopath/io/source.h"
#include "paretopath/options.h"

namespace paretopath::io {

// An empty cell is no value. Throws InputError for a node that is unknown or listed twice.
std::vector<NodeColumn> read_node_table(const Source& source, const Graph& graph, const GraphOptions& options,
                                        std::vector<std::string>& notes);
std::vector<NodeColumn> node_columns_of(const std::vector<NodeValue>& values, const Graph& graph);

}  // namespace paretopath::io
