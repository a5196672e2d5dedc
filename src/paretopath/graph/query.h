#pragma once

#include <optional>
#include <vector>

#include "paretopath/decimal.h"
#include "paretopath/graph/graph.h"

namespace paretopath::inline graph {

struct Query {
    NodeId source = 0;
    std::vector<NodeId> targets;
    std::vector<NodeId> other_sources = {};  // a solver searches from `source` alone
    // None, or a place for each of the request's `query_limits`.
    std::vector<std::optional<Decimal>> bounds = {};
    // Its answer will be merged with others, which may dominate any of its paths.
    bool merged_later = false;
};

inline std::vector<NodeId> sources_of(const Query& query) {
    std::vector<NodeId> all{query.source};
    all.insert(all.end(), query.other_sources.begin(), query.other_sources.end());
    return all;
}

}  // namespace paretopath::inline graph
