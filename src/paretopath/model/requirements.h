// What the options ask of a path, checked against the graph.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "paretopath/base/options/request.h"
#include "paretopath/graph/criterion.h"
#include "paretopath/graph/node_column.h"
#include "paretopath/graph/query.h"

namespace paretopath::inline model {

// A limit on a path's value: --max or --min.
struct PathLimit {
    std::string column;
    Kind kind;
    Decimal bound;
    std::string text;  // as the user gave it, for messages
};

// A limit on each link's value: --link-max or --link-min.
struct LinkLimit {
    std::string column;
    bool upper;
    Decimal bound;

    Kind kind() const { return upper ? Kind::max : Kind::min; }  // of the bottleneck that it limits
};

// The criteria, limits and filters of a request, with their names resolved. An infinite limit is no limit, so it is in
// none of these lists.
struct Requirements {
    std::vector<std::pair<std::string, Kind>> criteria;
    std::vector<PathLimit> path_limits;
    std::vector<PathLimit> query_limits;  // without bounds, which each query gives for itself
    std::vector<LinkLimit> link_limits;
    std::vector<NodeId> avoided, no_through;   // sorted
    std::vector<std::uint64_t> avoided_links;  // positions, sorted
    std::vector<ColumnText> only, except;
    std::vector<NodeColumn> node_columns;
    std::vector<std::string> notes;

    Requirements() = default;
    // Resolves the criteria `measures` and the request's options against the graph. Throws InputError for an unknown
    // name, and for limits that contradict each other.
    Requirements(const Graph& graph, std::span<const Measure> measures, const Request& request,
                 std::vector<NodeColumn> on_nodes = {});

    // The columns that are criteria or have a limit on paths, each with its kind.
    std::vector<std::pair<std::string, Kind>> measured() const;
    // The query's limit on query_limits[i], if it has one.
    std::optional<PathLimit> own_limit(const Query& query, std::size_t i) const;
    // The limits on this query's paths: those that all queries have, and then its own.
    std::vector<PathLimit> path_limits_of(const Query& query) const;
    // The values on nodes that go by this name, or null.
    const NodeColumn* node_column(std::string_view name) const;
    // Removes and returns the node columns that no criterion, limit or price of the request depends on.
    std::vector<NodeColumn> drop_unused_node_columns(const Request& request);
    // Whether any requirement other than a limit on paths removes links or nodes.
    bool leaves_out_anything() const;
};

}  // namespace paretopath::inline model
