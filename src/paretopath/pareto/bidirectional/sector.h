// A sector: a range of trade-offs between the sums, and the one weighted sum (scalarisation) by which it is searched.
//
//   length of an arc       floor(w . c), for its costs c and the sector's weights w
//   distance of a path     the total of its arcs' lengths, which is at most w . (the path's costs)
//
// On a random graph a front is close to a hyperbola whose asymptotes lie a little below the best of each sum. Seen
// from where they cross, its tangent in the direction y has the weights w[d] = 1 / y[d]. So a sector is a cone around
// one such direction, with those weights. The choice of cones and weights affects only speed, and never an answer.
#pragma once

#include <array>
#include <cstdint>

#include "paretopath/graph/network.h"

namespace paretopath::pareto {

// A length or a distance, in a sector's weighted sum.
using Distance = std::uint32_t;
// Lengths and distances are cut to this. As a lower bound, a distance that is too low only prunes less. But it no
// longer tells which path is cheaper, so a sector in which that happens needs its corridor search.
inline constexpr Distance kFarthest = (1U << 30) - 1;

// A point as seen from where the front's asymptotes cross, with an entry for each dimension.
using Direction = std::array<double, kMaxDimensions>;

class Sector {
public:
    // In a cone, the ratio of any two sums is within this factor of the centre's. Wider cones must be searched further
    // beyond the front, and narrower ones take more searches.
    static constexpr double kSpread = 3;
    // Rounding takes half a unit from each arc, so a typical one is made at least this long.
    static constexpr Distance kTypicalLength = 256;

    // `sums` has a bit for each sum that gets a weight. The centre of the cone matters only if there are several. With
    // no sum at all, every length is zero.
    Sector(const Network& network, std::uint32_t sums, const Direction& centre, double spread = kSpread);

    std::uint32_t sums() const { return sums_; }
    // Whether a distance below kFarthest determines a path's costs in the sector's sums: there is at most one such sum,
    // and it is not rounded.
    bool lossless() const { return terms_.count == 0 || (terms_.count == 1 && terms_.weights[0] >= 1); }

    // The length of an arc with these costs. `Terms` is the number of sums, where the caller knows it.
    template <std::size_t Terms = 0>
    Distance length(const Cost* arc) const {
        return static_cast<Distance>(static_cast<std::int32_t>(std::min(weighted<Terms>(arc), double{kFarthest})));
    }
    // The greatest distance that a path can have whose costs are at or below the corner.
    Cost distance_within(const Cost* corner) const;

    // Lowers `corner`, which lies in that direction, to the greatest point of the cone that is at or below it.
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
