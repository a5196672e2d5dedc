// The scalarisations by which zone_search.h prunes, and by which epsilon_filter.h orders a front. A scalarisation is a
// weighted sum w . y of two sums or more.
//
// The weights depend on the network alone, and are whole numbers. So a path has the same weighted values in every
// query, with or without contraction, and on every machine.
#pragma once

#include <array>

#include "kernels/dominance/zone_sieve.h"
#include "paretopath/base/decimal.h"
#include "paretopath/graph/network.h"

namespace paretopath::pareto {

// A weighted value for each lane.
using LaneValues = std::array<Int128, kernels::kMostLanes>;

// Each weight vector has a lane of the SIMD kernels. The first lanes are the scalarisations, spread evenly over all
// mixtures of the sums. The remaining lanes have one criterion each, with the weight 1.
class Scalarisations {
public:
    Scalarisations(const Network& network, std::uint32_t criteria);

    std::uint32_t criteria() const { return criteria_; }
    std::size_t lanes() const { return lanes_; }
    // The number of scalarisations, which is 0 with fewer than two sums. The first weighs all sums evenly.
    std::size_t count() const { return count_; }
    Cost weight(std::size_t lane, std::uint32_t criterion) const { return weights_[lane * criteria_ + criterion]; }
    kernels::Columns columns() const { return {columns_.data(), criteria_}; }

    Int128 value(std::size_t lane, const Cost* costs) const {
        UInt128 sum = 0;
        for (std::uint32_t d = 0; d < criteria_; ++d) sum += UInt128{weight(lane, d)} * costs[d];
        return static_cast<Int128>(sum);
    }
    // Whether w . costs <= threshold(w) for some scalarisation w.
    bool any_within(const Cost* costs, const LaneValues& thresholds) const;
    // The least value of w . costs - threshold(w) over the scalarisations w.
    Int128 depth(const Cost* costs, const LaneValues& thresholds) const;

private:
    std::uint32_t criteria_;
    std::size_t lanes_, count_ = 0;
    Costs weights_;
    std::vector<float> columns_;  // the same weights by criterion; a float holds each exactly
};

}  // namespace paretopath::pareto
