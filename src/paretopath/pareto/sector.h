// A range of trade-offs between the sums, and the one weighted sum, the key, that suits it.
//
// On a random graph a front is close to a hyperbola, whose tangent at y weighs sum d by 1 / y[d]. So a sector is a
// cone around one direction y, with those weights. No answer depends on how well they are chosen.
#pragma once

#include <array>
#include <cstdint>

#include "paretopath/graph/criterion.h"

namespace paretopath::pareto {

class Sector {
public:
    // In a cone, the ratio of any two sums is within this factor of the centre's.
    static const double kSpread;

    // `sums` has a bit for each sum that counts. The centre matters only if there are several.
    Sector(std::uint32_t sums, const std::array<double, kMaxDimensions>& centre);

    std::uint32_t sums() const { return sums_; }
    Cost weight(std::uint32_t d) const { return weights_[d]; }
    unsigned shift(std::uint32_t d) const { return shifts_[d]; }

    // What one value adds to a key. A path's key is no less than the keys of its parts together.
    Cost term(std::uint32_t d, Cost value) const { return weights_[d] * std::min(value >> shifts_[d], saturation_); }
    Cost key(const Cost* values) const;

    // Lowers `corner` to the greatest point of the cone that it bounds.
    void clip(Cost* corner) const;

private:
    std::uint32_t sums_;
    std::array<double, kMaxDimensions> centre_;
    std::array<Cost, kMaxDimensions> weights_{};
    std::array<unsigned, kMaxDimensions> shifts_{};
    Cost saturation_ = kInfinite;  // keeps the keys of paths far beyond the cone from wrapping
};

}  // namespace paretopath::pareto
