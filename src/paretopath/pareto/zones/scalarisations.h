// The weighted sums by which zones.h prunes, and by which thinning.h orders a front.
//
// They depend on the network alone, and are whole numbers. So a path has the same weighted values in every query, with
// or without contraction, and on every machine.
#pragma once

#include <array>

#include "kernels/dominance/zone_sieve.h"
#include "paretopath/base/decimal.h"
#include "paretopath/graph/network.h"

namespace paretopath::pareto {

using Weighted = std::array<Int128, kernels::kMostLanes>;

// The first lanes are blends of two sums or more, spread evenly over all mixtures. The rest have one criterion each.
class Weights {
public:
    Weights(const Network& network, std::uint32_t criteria);

    std::uint32_t criteria() const { return criteria_; }
    std::size_t lanes() const { return lanes_; }
    std::size_t blends() const { return blends_; }  // none with fewer than two sums; the first is the even one
    Cost at(std::size_t lane, std::uint32_t criterion) const { return weights_[lane * criteria_ + criterion]; }
    kernels::Columns columns() const { return {columns_.data(), criteria_}; }

    Int128 value(std::size_t lane, const Cost* costs) const {
        UInt128 sum = 0;
        for (std::uint32_t d = 0; d < criteria_; ++d) sum += UInt128{at(lane, d)} * costs[d];
        return static_cast<Int128>(sum);
    }
    bool any_within(const Cost* costs, const Weighted& levels) const;
    // The least by which a blend's value exceeds its level.
    Int128 depth(const Cost* costs, const Weighted& levels) const;

private:
    std::uint32_t criteria_;
    std::size_t lanes_, blends_ = 0;
    Costs weights_;
    std::vector<float> columns_;  // the same, exactly
};

}  // namespace paretopath::pareto
