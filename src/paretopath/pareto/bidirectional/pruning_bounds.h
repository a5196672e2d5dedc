// How far the search of a sector must go, as a table that its inner loops can read. New solutions shrink it.
#pragma once

#include <vector>

#include "paretopath/pareto/bidirectional/search_region.h"

namespace paretopath::pareto {

// A bottleneck's cost is a rank among the links, so it fits.
using Level = std::uint32_t;

class Horizon {
public:
    // The zones and the sector must outlast the search. Solutions are added to `walks`.
    void aim(const Network& network, const Sector& sector, KnownFront& known, std::vector<Path>& walks);
    // Takes in the solutions since the last call, those of other sectors too, and the sum of the two sides' radii.
    void update(Cost radii);

    // No wanted path of this level has a distance as great.
    Distance reach(Level level) const { return cells_[std::min<std::size_t>(level >> shift_, kCells - 1)]; }
    bool wants(Level level, Distance distance) const { return (level < levels_) & (distance < reach(level)); }
    // No path of this level or a higher one is wanted.
    Level levels() const { return levels_; }
    // From this level on, the radii together have passed the reach.
    Level open_levels() const { return open_levels_; }
    Cost floor(std::uint32_t dimension) const { return known_->floor(dimension); }

    // Returns the new walk, whose target and links the caller fills in, or null if the vector is not wanted.
    Path* offer(std::span<const Cost> costs);

private:
    static constexpr std::size_t kCells = 256;

    KnownFront* known_ = nullptr;
    std::vector<Path>* walks_ = nullptr;
    bool changed_ = false;
    std::vector<Reach> open_steps_;
    Level levels_ = 0, open_levels_ = 0;
    unsigned shift_ = 0;  // levels share a cell if they agree but for so many last bits
    std::array<Distance, kCells> cells_{};
};

}  // namespace paretopath::pareto
