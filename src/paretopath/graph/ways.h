// The directions in which a graph's links may be used.
#pragma once

#include "paretopath/graph/graph.h"

namespace paretopath::inline graph {

// Gives each link its ways. A graph whose links are all alike becomes simply directed or undirected.
void set_ways(Graph& graph, std::vector<Ways> ways);

// Makes each link lead only from its tail to its head. A link that has no value for that way is closed.
void make_directed(Graph& graph);
// Makes each link lead both ways, at its onward value or, lacking that, at the other. A closed link stays closed.
void make_undirected(Graph& graph);

bool has_values_for_the_way_back(const Graph& graph);
// The number of links that are open in exactly these ways.
std::size_t count_links(const Graph& graph, Ways ways);

// Returns a directed graph with a link for each open way, with that way's values. The two ways of the link at position
// i get the positions 2i and 2i + 1.
Graph as_arcs(const Graph& graph);

}  // namespace paretopath::inline graph
