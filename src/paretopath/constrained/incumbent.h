// The best path so far, and the ceilings that a better one must stay within.
#pragma once

#include <cassert>
#include <optional>

#include "paretopath/search/answer.h"

namespace paretopath::constrained {

struct Incumbent {
    Costs ceilings;  // the limits; in dimension 0, the cost, one less than the best path has
    std::optional<std::vector<LinkId>> links;
    bool unbeatable = false;  // it costs nothing

    void reset(const Costs& limits) {
        ceilings = limits;
        for (Cost& ceiling : ceilings) ceiling = std::min(ceiling, kMaxPathCost);
        links.reset();
        unbeatable = false;
    }

    bool admits(const Cost* costs) const {
        bool within = true;
        for (std::size_t d = 0; d < ceilings.size(); ++d) within &= costs[d] <= ceilings[d];
        return within;
    }

    void improve(Cost cost, std::vector<LinkId> path) {
        assert(cost <= ceilings[0]);
        unbeatable = cost == 0;
        ceilings[0] = unbeatable ? 0 : cost - 1;
        links = std::move(path);
    }
};

// Weights are chosen so that this does not pass kMaxPathCost for costs within the ceilings.
inline Cost weighted_sum(const Costs& weights, const Cost* costs) {
    Cost sum = 0;
    for (std::size_t d = 0; d < weights.size(); ++d) sum += weights[d] * costs[d];
    return sum;
}

}  // namespace paretopath::constrained
