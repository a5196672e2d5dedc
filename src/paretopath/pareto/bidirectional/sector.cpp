#include "paretopath/pareto/bidirectional/sector.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "paretopath/base/bits.h"

namespace paretopath::pareto {

Sector::Sector(const Network& network, std::uint32_t sums, const Direction& centre, double spread)
    : sums_(sums), centre_(centre), spread_(spread) {
    for (const std::uint32_t d : Bits(sums)) {
        terms_.dimensions[terms_.count] = d;
        terms_.weights[terms_.count++] = std::has_single_bit(sums) ? 1 : std::ranges::max(centre) / centre[d];
    }
    std::array<double, 32> sample{};
    for (std::size_t i = 0; i < sample.size() && network.arc_count() > 0; ++i)
        sample[i] = weighted(network.forward.cost(network.sample_arc(i, sample.size())));
    std::ranges::sort(sample);
    const auto zeros = static_cast<std::size_t>(std::ranges::count(sample, 0.0));
    const double typical = zeros == sample.size() ? 1 : sample[(zeros + sample.size()) / 2];
    // Scale the weights so that a typical arc has about kTypicalLength. The factor is a power of two, so that a single
    // sum is not rounded unless it is scaled down.
    for (double& weight : terms_.weights) weight = std::ldexp(weight, std::ilogb(kTypicalLength) - std::ilogb(typical));
}

Cost Sector::distance_within(const Cost* corner) const {
    constexpr double kRoundingErrors = 1e-12;
    return static_cast<Cost>(std::min(weighted(corner) * (1 + kRoundingErrors), 2.0 * kFarthest));
}

void Sector::clip(Cost* corner, const Direction& direction) const {
    double nearest = HUGE_VAL;
    for (const std::uint32_t d : Bits(sums_)) nearest = std::min(nearest, direction[d] / centre_[d]);
    for (const std::uint32_t d : Bits(sums_)) {
        const double outside = direction[d] - spread_ * nearest * centre_[d];
        if (outside > 0) corner[d] -= std::min(corner[d], static_cast<Cost>(outside));
    }
}

}  // namespace paretopath::pareto
