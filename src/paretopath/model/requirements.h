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

// --max or --min on a path's value.
struct PathLimit {
    std::string column;
    Kind kind;
    Decimal bound;
    std::string text;  // as the user gave it, for messages
};

// --link-max or --link-min.
struct LinkLimit {
    std::string column;
    bool upper;
    Decimal bound;

    Kind kind() const { return upper ? Kind::max : Kind::min; }  // of the bottleneck that it limits
};

// An infinite limit is no limit, so it is in none of these lists.
struct Requirements {
    std::vector<std::pair<std::string, Kind>> criteria;
    std::vector<PathLimit> path_limits;
    std::vector<PathLimit> query_limits;  // each query has the bounds
    std::vector<LinkLimit> link_limits;
    std::vector<NodeId> avoided, no_through;   // sorted
    std::vector<std::uint64_t> avoided_links;  // positions, sorted
    std::vector<ColumnText> only, except;
    std::vector<NodeColumn> node_columns;
    std::vector<std::string> notes;

    Requirements() = default;
    // Throws InputError.
    Requirements(const Graph& graph, std::span<const Measure> measures, const Request& request,
                 std::vector<NodeColumn> on_nodes = {});

    // The columns that are criteria or have a limit on paths, each with its kind.
    std::vector<std::pair<std::string, Kind>> measured() const;
    // The query's limit on query_limits[i], if it has one.
    std::optional<PathLimit> own_limit(const Query& query, std::size_t i) const;
    // Those of all queries, and then its own.
    std::vector<PathLimit> path_limits_of(const Query& query) const;
    const NodeColumn* node_column(std::string_view name) const;
    bool leaves_out_anything() const;
};

}  // namespace paretopath::inline model
