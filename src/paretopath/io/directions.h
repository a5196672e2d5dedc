// Directions that a table or an edge list states in its comments or its columns.
#pragma once

#include "paretopath/io/formats.h"

namespace paretopath::io {

// What the names of a table's end columns tell of its origin.
enum class EndColumns { other, u_and_v, gmns };

// Obeys a comment such as "# directed" above `first_row_line`, or else columns such as reverse_cost and oneway.
void take_directions(Graph& graph, const Source& source, std::size_t first_row_line, const ReadSettings& settings,
                     EndColumns ends = EndColumns::other);

// Says how many links are one-way `because` of the file, unless none is or the user has decided.
void note_directions(Graph& graph, const ReadSettings& settings, std::string_view because);

// For writers: the graph with a column that holds each link's ways, and the reverse, for readers.
Graph with_ways_column(Graph graph, Losses& lost);
bool take_ways_column(Graph& graph);
// For writers: a table of these columns would be taken for more than an undirected graph.
bool columns_state_directions(const Graph& graph);

}  // namespace paretopath::io
