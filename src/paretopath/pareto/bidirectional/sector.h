// A range of trade-offs between the sums, and the one weighted sum that suits it.
//
// On a random graph a front is close to a hyperbola whose asymptotes lie a little below the best of each sum. Seen
// from where they cross, its tangent in direction y weighs sum d by 1 / y[d]. So a sector is a cone around one such
// direction, with those weights. No answer depends on how well they are chosen.
#pragma once

#include <array>
#include <cstdint>

#include "paretopath/graph/network.h"

namespace paretopath::pareto {

// An arc's length is its weighted sum, rounded down. A path's distance is the total of its arcs' lengths.
using Distance = std::uint32_t;
// Lengths and distances are cut to this. It is safe to underestimate them.
inline constexpr Distance kFarthest = (1U << 30) - 1;

using Direction = std::array<double, kMaxDimensions>;

class Sector {
public:
    // In a cone, the ratio of any two sums is within this factor of the centre's. Wider cones must be searched further
    // beyond the front, and narrower ones take more searches.
    static constexpr double kSpread = 3;
    // Rounding takes half a unit from each arc, so a typical one is made at least this long.
    static constexpr Distance kTypicalLength = 256;

    // `sums` has a bit for each sum that counts. The centre matters only if there are several.
    Sector(const Network& network, std::uint32_t sums, const Direction& centre, double spread = kSpread);

    std::uint32_t sums() const { return sums_; }
    // Whether paths of equal distance, below kFarthest, are equal in those sums.
    bool lossless() const { return terms_.count == 0 || (terms_.count == 1 && terms_.weights[0] >= 1); }

    // `Terms` is the number of sums, where the caller knows it.
    template <std::size_t Terms = 0>
    Distance length(const Cost* arc) const {
        return static_cast<Distance>(static_cast<std::int32_t>(std::min(weighted<Terms>(arc), double{kFarthest})));
    }
    // No path within the corner has a greater distance.
    Cost distance_within(const Cost* corner) const;

    // Lowers `corner`, which lies in that direction, to the greatest point of the cone that it bounds.
    void clip(Cost* corner, const Direction& direction) const;

private:
    template <std::size_t Terms = 0>
    double weighted(const Cost* costs) const {
        double total = 0;
        for (std::size_t i = 0; i < (Terms != 0 ? Terms : terms_.count); ++i)
            total += terms_.weights[i] * static_cast<double>(static_cast<std::int64_t>(costs[terms_.dimensions[i]]));
        return total;
    }

    std::uint32_t sums_;
    Direction centre_;
    double spread_;
    struct {
        std::size_t count = 0;
        std::array<std::size_t, kMaxDimensions> dimensions{};
        std::array<double, kMaxDimensions> weights{};
    } terms_;
};

}  // namespace paretopath::pareto
