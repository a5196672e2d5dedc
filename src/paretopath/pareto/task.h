// What the strategies of `astar` are asked, and what they return.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "paretopath/base/decimal.h"
#include "paretopath/graph/query.h"
#include "paretopath/pareto/check_trace.h"
#include "paretopath/search/answer.h"

namespace paretopath::pareto {

// A measure of time that is the same on every machine. Scanning an arc is one unit.
using Effort = std::size_t;

struct SearchTask {
    const Network* network = nullptr;
    Query query;                   // without targets: a front for every node
    std::uint32_t objectives = 0;  // the dimensions after these only have to meet their limits
    Costs limits;
    Decimal epsilon;
    std::uint32_t plain_sums = 0;  // a bit for each dimension that epsilon applies to
    bool with_links = true;        // otherwise a path is only its target and costs
    Effort effort_limit = kInfinite;

    // The rest is for the forward search alone.
    std::uint32_t lead = 0;            // the dimension that orders the labels
    std::span<const NodeId> reported;  // without targets: the nodes whose fronts are wanted, sorted; none means all
    Costs floors;                      // bottleneck costs below these count as these
    // Solutions found by other means. What they cover is not looked for.
    std::vector<Costs> known;
    // Called with each solution; returns the leading cost beyond which nothing is wanted.
    std::function<Cost(const Costs&)> on_solution;
    CheckTrace* trace = nullptr;

    // A solution with this cost stands in for paths that cost as little as the result: it is within 1 + epsilon.
    Cost least_covered(std::uint32_t dimension, Cost cost) const {
        if (epsilon.digits == 0 || (plain_sums >> dimension & 1) == 0) return cost;
        const auto one = static_cast<UInt128>(power_of_ten(epsilon.decimals()));
        const UInt128 factor = one + static_cast<UInt128>(*epsilon.scaled(epsilon.decimals()));
        return static_cast<Cost>((cost * one + factor - 1) / factor);
    }
};

enum class Ending { finished, out_of_effort, out_of_budget, overflow };

struct SearchResult {
    Ending ending = Ending::finished;
    Effort effort = 0;
    Cost reached = 0;         // every wanted solution with a lower leading cost is covered by `paths`
    std::vector<Path> paths;  // each on the front, unless another of them dominates it
};

}  // namespace paretopath::pareto
