// Names that may mean another node than they seem to, and the option that settles them.
#pragma once

#include "paretopath/graph/graph.h"
#include "paretopath/graph_options.h"

namespace paretopath::io {

// In a table that was typed, 'Köln' and 'köln.' are likelier a slip than two places.
void note_near_twins(Graph& graph);
// '2' beside '2.0', and a name beside itself in full-width letters.
void note_respelled_names(Graph& graph);
// A label that is the name of another node.
void note_misleading_labels(Graph& graph);

void rename_nodes(Graph& graph, NodeNames names);

// If the nodes' names are among the `count` numbers from 0 or from 1, all those become nodes.
void add_unlinked_nodes(Graph& graph, std::uint64_t count);

}  // namespace paretopath::io
