// The directions in which a graph's links may be used.
#pragma once

#include "paretopath/graph/graph.h"

namespace paretopath::inline graph {

// Gives each link its ways. A graph whose links are all alike becomes simply directed or undirected.
void set_ways(Graph& graph, std::vector<Ways> ways);

// Each link leads from its tail to its head only. One that has no value for that way is closed.
void make_directed(Graph& graph);
// Each link leads both ways at its onward value or, lacking that, at the other. A closed one stays closed.
void make_undirected(Graph& graph);

bool has_values_for_the_way_back(const Graph& graph);
std::size_t count_links(const Graph& graph, Ways ways);

// An arc for each open way, with that way's values. Those of the link at position i are at 2i and 2i + 1.
Graph as_arcs(const Graph& graph);

}  // namespace paretopath::inline graph
