// The state that the stages of exact.cpp share.
#pragma once

#include <cassert>
#include <optional>

#include "paretopath/search/answer.h"

namespace paretopath::constrained {

// The best feasible path so far, and the *ceilings* U_i: a path is feasible and better exactly if c_i <= U_i for all
// i.
struct Incumbent {
    Costs ceilings;  // U_0 is the best path's cost less one, once there is a path; the others are the limits
    std::optional<std::vector<LinkId>> links;
    bool unbeatable = false;  // the best path costs 0

    void reset(const Costs& limits) {
        ceilings = limits;
        for (Cost& ceiling : ceilings) ceiling = std::min(ceiling, kMaxPathCost);
        links.reset();
        unbeatable = false;
    }

    // Whether these costs are within all ceilings.
    bool admits(const Cost* costs) const {
        bool within = true;
        for (std::size_t d = 0; d < ceilings.size(); ++d) within &= costs[d] <= ceilings[d];
        return within;
    }

    // Takes a feasible path that is cheaper than the best so far.
    void improve(Cost cost, std::vector<LinkId> path) {
        assert(cost <= ceilings[0]);
        unbeatable = cost == 0;
        ceilings[0] = unbeatable ? 0 : cost - 1;
        links = std::move(path);
    }
};

// The sum of weights[i] * costs[i]. The relaxation chooses weights that keep it within kMaxPathCost for any costs
// within the ceilings.
inline Cost weighted_sum(const Costs& weights, const Cost* costs) {
    Cost sum = 0;
    for (std::size_t d = 0; d < weights.size(); ++d) sum += weights[d] * costs[d];
    return sum;
}

}  // namespace paretopath::constrained
