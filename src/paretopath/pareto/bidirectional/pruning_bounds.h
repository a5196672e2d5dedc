// Which paths the search of a sector still wants, as a table that its inner loops can read.
//
// A path is wanted if its bottleneck and its weighted sum w . costs, unrounded, lie below the staircase of
// SearchRegion::distance_bounds(). Whatever covers a wanted path is therefore wanted too. The staircase falls as the
// bottleneck grows and as solutions are found, so a path that is not wanted never will be, nor will its extensions.
//
// Pruning errs on the safe side twice: a label's distance is rounded down, and it is compared with a coarse copy of the
// staircase that is rounded up. That keeps some unwanted labels, and loses no wanted one. Stopping reads the staircase
// itself.
#pragma once

#include <vector>

#include "paretopath/pareto/bidirectional/search_region.h"

namespace paretopath::pareto {

// A bottleneck's cost. A model replaces the links' values by their ranks, so it fits 32 bits.
using BottleneckRank = std::uint32_t;

class PruningBounds {
public:
    // Begins the search of a sector. The region and the sector must outlast it. New solutions are appended to `walks`.
    void begin_sector(const Network& network, const Sector& sector, SearchRegion& region, std::vector<Path>& walks);
    // Lowers the bounds to suit the solutions since the last call, those of other workers too. `radii` is the sum of
    // the two sides' radii in the meeting search.
    void update(Cost radii);

    // Every wanted path with this bottleneck has a lower distance. This is the coarse copy.
    Distance distance_bound(BottleneckRank bottleneck) const {
        return cells_[std::min<std::size_t>(bottleneck >> shift_, kCells - 1)];
    }
    bool may_want(BottleneckRank bottleneck, Distance distance) const {
        return (bottleneck < bottleneck_bound_) & (distance < distance_bound(bottleneck));
    }
    // Every wanted path has a lower bottleneck than this.
    BottleneckRank bottleneck_bound() const { return bottleneck_bound_; }
    // From this bottleneck on, the sum of the radii has passed the distance bound, so the meeting search has made all
    // the joins that it needs. At 0 it has finished.
    BottleneckRank open_bottleneck_bound() const { return open_bottleneck_bound_; }
    // A lower bound on every path's cost in this bottleneck.
    Cost floor(std::uint32_t dimension) const { return region_->floor(dimension); }

    // Offers a solution. Returns its new walk, whose target and links the caller fills in, or null if it is not kept.
    Path* offer(std::span<const Cost> costs);

private:
    static constexpr std::size_t kCells = 256;

    SearchRegion* region_ = nullptr;
    std::vector<Path>* walks_ = nullptr;
    bool changed_ = false;
    std::vector<DistanceBound> open_steps_;  // of the staircase, as far as the radii have not passed them
    BottleneckRank bottleneck_bound_ = 0, open_bottleneck_bound_ = 0;
    unsigned shift_ = 0;  // bottlenecks share a cell if they agree but for so many last bits
    std::array<Distance, kCells> cells_{};
};

}  // namespace paretopath::pareto
