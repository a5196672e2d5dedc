// All that a user has asked for, apart from the files and the queries.
#pragma once

#include <variant>

#include "paretopath/graph_options.h"
#include "paretopath/options.h"

namespace paretopath::inline base {

struct Request {
    ProblemOptions problem;
    SearchOptions search;
    GraphOptions graph;

    template <class ItsOptions>
    const ItsOptions& own() const {
        return std::get<ItsOptions>(problem);
    }
};

}  // namespace paretopath::inline base
