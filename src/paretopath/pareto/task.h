// What the strategies of `astar` are asked, and what they return.
#pragma once

#include <span>
#include <vector>

#include "kernels/dominance/zone_sieve.h"
#include "paretopath/base/bits.h"
#include "paretopath/base/decimal.h"
#include "paretopath/graph/query.h"
#include "paretopath/pareto/stats/check_trace.h"
#include "paretopath/search/answer.h"
#include "paretopath/search/contraction/contraction.h"

namespace paretopath::pareto {

// A measure of time that is the same on every machine. Scanning an arc is one unit.
using Effort = std::size_t;

// The order in which --epsilon picks vectors (thinning.h). A search that finds them in that order can leave out what
// the picks match. Any other finds the exact front.
enum class Thinned { by_lead, by_depth };

struct SearchTask {
    const Network* network = nullptr;
    Query query;                   // without targets: a front for every node
    std::uint32_t objectives = 0;  // the dimensions after these only have to meet their limits
    Costs limits;
    Decimal epsilon;
    Thinned thinned = Thinned::by_lead;
    std::uint32_t plain_sums = 0;  // a bit for each dimension that epsilon applies to
    bool with_links = true;        // otherwise a path is only its target and costs
    Effort effort_limit = kInfinite;

    // The rest is for the searches from the source alone.
    std::uint32_t lead = 0;            // the dimension that orders the labels
    std::span<const NodeId> reported;  // without targets: the nodes whose fronts are wanted, sorted; none means all
    Costs floors;                      // bottleneck costs below these count as these
    // Solutions found by other means. What they cover is not looked for.
    std::vector<Costs> known;
    CheckTrace* trace = nullptr;
    const Contraction* core = nullptr;          // if the network is a core, whose paths grow when they are unpacked
    const kernels::ZoneSieve* sieve = nullptr;  // if set, only the labels that pass it are kept
    std::size_t bytes_held = 0;                 // by the caller; they count against the memory limit
    bool gives_way = false;                     // to zones, once it has cost as much as their bounds will

    bool thins(Thinned order) const { return epsilon.digits != 0 && thinned == order; }
    // Makes a solution the least vector that it matches within 1 + epsilon.
    void lower_to_least_matched(Cost* costs) const {
        const auto one = static_cast<UInt128>(power_of_ten(epsilon.decimals()));
        const UInt128 factor = one + static_cast<UInt128>(*epsilon.scaled(epsilon.decimals()));
        for (const std::uint32_t d : Bits(plain_sums))
            costs[d] = static_cast<Cost>((costs[d] * one + factor - 1) / factor);
    }
};

enum class Ending { finished, out_of_effort, out_of_budget, gave_way, overflow };

struct SearchResult {
    Ending ending = Ending::finished;
    Effort effort = 0;
    Cost reached = 0;         // every wanted solution with a lower leading cost is covered by `paths`
    std::vector<Path> paths;  // each on the front, unless another of them dominates it
};

}  // namespace paretopath::pareto
