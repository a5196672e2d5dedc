#include "paretopath/pareto/sector.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "paretopath/base/bits.h"

namespace paretopath::pareto {
namespace {

// With these a term is below 2^56, so that a key of 32 terms is below 2^61.
constexpr int kCentreBits = 22;
constexpr double kLeastWeight = 16;
constexpr Cost kSaturation = Cost{1} << 30;

}  // namespace

const double Sector::kSpread = 1.3;

Sector::Sector(std::uint32_t sums, const std::array<double, kMaxDimensions>& centre) : sums_(sums), centre_(centre) {
    if (std::has_single_bit(sums)) {
        weights_[std::countr_zero(sums)] = 1;
        return;
    }
    saturation_ = kSaturation;
    double largest = 1;
    std::array<double, kMaxDimensions> shifted{};
    for (const std::uint32_t d : Bits(sums)) {
        shifts_[d] = static_cast<unsigned>(std::max(std::ilogb(centre[d]) + 1 - kCentreBits, 0));
        shifted[d] = std::max(std::ldexp(centre[d], -static_cast<int>(shifts_[d])), 1.0);
        largest = std::max(largest, shifted[d]);
    }
    for (const std::uint32_t d : Bits(sums)) weights_[d] = std::llround(kLeastWeight * largest / shifted[d]);
}

Cost Sector::key(const Cost* values) const {
    Cost total = 0;
    for (const std::uint32_t d : Bits(sums_)) total += term(d, values[d]);
    return total;
}

void Sector::clip(Cost* corner) const {
    if (std::popcount(sums_) < 2) return;
    double nearest = HUGE_VAL;
    for (const std::uint32_t d : Bits(sums_))
        nearest = std::min(nearest, static_cast<double>(corner[d] + 1) / centre_[d]);
    for (const std::uint32_t d : Bits(sums_)) {
        const double most = kSpread * nearest * centre_[d];
        if (most < static_cast<double>(corner[d])) corner[d] = static_cast<Cost>(most);
    }
}

}  // namespace paretopath::pareto
