// Turns a graph and the requirements into plain arcs, so that no solver needs to know of directions, filters, or
// values on nodes.
//
// A node's value is added to the arcs that leave the node, and a node that may not be passed has no such arcs. Neither
// rule applies at the start of a path. So each of these nodes has a second set of arcs, its *source arcs*, which take
// the place of the others in a query that starts there (query_model.h).
#pragma once

#include "paretopath/graph/network.h"
#include "paretopath/model/requirements.h"

namespace paretopath::inline model {

// For each link, the directions that the file, --avoid-link, --only, --except and infinite sums leave open. A link
// needs valid values only in those directions.
std::vector<Ways> chosen_ways(const Graph& graph, const Requirements& wanted);

// The scale (decimals and rounding) on which a column is compared with a limit on each link, or `with_nodes` with a
// limit on a path's bottleneck. The result has no ranked values, and costs a pass over the links.
Criterion bottleneck_scale(const Graph& graph, const Requirements& wanted, std::string_view name, Kind kind,
                           bool with_nodes);

// The arcs of a graph, with a dimension for each of some columns.
struct Arcs {
    std::vector<Criterion> criteria;
    Network network;
    Adjacency source_arcs;  // empty if no node has a value or is barred to passing
};

// Builds the arcs that the requirements leave open among the `chosen` ways, with their costs in these columns.
// Whatever the columns, the arcs are the same and in the same order. Throws InputError.
Arcs build_arcs(const Graph& graph, const Requirements& wanted, const std::vector<Ways>& chosen,
                std::span<const std::pair<std::string, Kind>> columns);

}  // namespace paretopath::inline model
