// What the strategies of `astar` are asked, and what they return.
//
// A cost vector has one entry for each dimension of the network. The first dimensions are the criteria, which the front
// is about. The others only have to meet a limit. "Limit" alone means such a bound on a path, as opposed to the effort
// limit and the budget, which bound a search. A solution is a path from the source to a target within the limits.
//
// To cover is to dominate weakly. A label covers another if it is no greater in any dimension, since its extensions
// must meet the limits too. A solution covers a vector if it is no greater in any criterion.
//
// A bottleneck's cost is the greatest among a path's arcs, so the widest path is the one with the least such cost.
#pragma once

#include <span>
#include <vector>

#include "paretopath/base/bits.h"
#include "paretopath/base/decimal.h"
#include "paretopath/graph/query.h"
#include "paretopath/search/answer.h"

namespace paretopath::pareto {

// A measure of time that is the same on every machine. Scanning an arc is one unit.
using Effort = std::size_t;

// The order in which --epsilon picks vectors from the front; zones/epsilon_filter.h defines both. A search that finds
// the vectors in that order can leave out those that its picks match. Any other search finds the exact front first.
enum class PickOrder { by_lead, by_depth };

// The tolerance of --epsilon. A solution s matches a vector y if s <= (1 + epsilon) y in the criteria of `sums`, and
// s <= y in the other criteria.
struct Epsilon {
    Decimal value;
    std::uint32_t sums = 0;  // a bit for each criterion of the kind `sum`
    PickOrder order = PickOrder::by_lead;

    bool is_set() const { return value.digits != 0; }
    bool picks(PickOrder in_order) const { return is_set() && order == in_order; }
    // Replaces a solution s with the least vector that it matches, ceil(s / (1 + epsilon)).
    void lower_to_least_matched(Cost* costs) const {
        const auto one = static_cast<UInt128>(power_of_ten(value.decimals()));
        const UInt128 factor = one + static_cast<UInt128>(*value.scaled(value.decimals()));
        for (const std::uint32_t d : Bits(sums)) costs[d] = static_cast<Cost>((costs[d] * one + factor - 1) / factor);
    }
};

// One query, as every strategy sees it.
struct SearchTask {
    const Network* network = nullptr;
    Query query;
    std::uint32_t objectives = 0;  // the number of criteria
    Costs limits;                  // by dimension; kInfinite where there is none
    std::uint32_t lead = 0;        // the leading criterion, in whose order a forward search takes its labels
    Epsilon epsilon;
    bool with_links = true;  // otherwise a path is only its target and its costs
    Effort effort_limit = kInfinite;
};

// Why a search ended.
enum class Ending {
    finished,       // it has found the whole front
    out_of_effort,  // it met the task's effort limit, and another strategy may take over
    out_of_budget,  // it spent the user's time or memory, or was cancelled
    gave_way,       // a plain forward search proved so long that zones should take over
    overflow        // its labels outgrew 32 bits; only an Engine ends like this
};

struct SearchResult {
    Ending ending = Ending::finished;
    Effort effort = 0;
    // For a forward search: `paths` cover every wanted solution whose leading cost is below this.
    Cost complete_below = 0;
    std::vector<Path> paths;  // each is on the front, unless another of them dominates it
};

}  // namespace paretopath::pareto
