#pragma once

#include <optional>
#include <vector>

#include "paretopath/decimal.h"
#include "paretopath/graph/graph.h"

namespace paretopath::inline graph {

// One question to a model: from which sources to which targets, and under which limits of its own.
struct Query {
    NodeId source = 0;
    std::vector<NodeId> targets;
    std::vector<NodeId> other_sources = {};  // a solver ignores them, unless it searches to all nodes
    // Empty, or a place for the query's bound on each of the request's `query_limits`.
    std::vector<std::optional<Decimal>> bounds = {};
    // Whether the answer will be merged with others, which may dominate any of its paths.
    bool merged_later = false;
};

inline std::vector<NodeId> sources_of(const Query& query) {
    std::vector<NodeId> all{query.source};
    all.insert(all.end(), query.other_sources.begin(), query.other_sources.end());
    return all;
}

}  // namespace paretopath::inline graph
