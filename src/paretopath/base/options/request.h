// All that a user has asked for, apart from the files and the queries.
#pragma once

#include <variant>
#include <vector>

#include "paretopath/graph_options.h"
#include "paretopath/options.h"

namespace paretopath::inline base {

// A value of paths on which each query may have a limit of its own.
struct QueryLimit {
    Measure measure;
    bool upper;

    bool operator==(const QueryLimit&) const = default;
};

struct Request {
    ProblemOptions problem;
    SearchOptions search;
    GraphOptions graph;
    std::vector<QueryLimit> query_limits = {};
    bool needs_digests = true;  // whether counted sets get one, which only a comparison of answers reads

    // The options of the request's problem, which must be of this type.
    template <class ItsOptions>
    const ItsOptions& own() const {
        return std::get<ItsOptions>(problem);
    }
};

}  // namespace paretopath::inline base
