// From a graph to arcs: which ways of which links are open, which nodes may be passed, and what each step costs.
//
// A node's value is part of the arcs that leave it, and a node that may not be passed has none. Neither applies at the
// start of a path, so such nodes have a second set of arcs, their source_arcs, which a query puts in for its source.
#pragma once

#include "paretopath/graph/network.h"
#include "paretopath/model/requirements.h"

namespace paretopath::inline model {

// For each link: what the file, --avoid-link, --only, --except and infinite sums leave open. Only there must values be
// valid.
std::vector<Ways> chosen_ways(const Graph& graph, const Requirements& wanted);

// The scale on which a column meets a limit on each link, or `with_nodes` a limit on a path's bottleneck. It has no
// ranked values, and costs a pass over the links.
Criterion bottleneck_scale(const Graph& graph, const Requirements& wanted, std::string_view name, Kind kind,
                           bool with_nodes);

struct Arcs {
    std::vector<Criterion> criteria;
    Network network;
    Adjacency source_arcs;  // empty if no node has any
};

// The arcs are the same, in the same order, whatever the columns. Throws InputError.
Arcs build_arcs(const Graph& graph, const Requirements& wanted, const std::vector<Ways>& chosen,
                std::span<const std::pair<std::string, Kind>> columns);

}  // namespace paretopath::inline model
