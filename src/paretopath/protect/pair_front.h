// The front of the pairs found so far, by total cost against shared risks. The searches that take turns on a query
// share one front, and so prune each other.
#pragma once

#include <array>
#include <cassert>

#include "paretopath/graph/network.h"

namespace paretopath::protect {

class PairFront {
public:
    struct Point {
        Cost cost;
        std::uint32_t shared;  // the number of shared risks, without the unavoidable ones
        std::array<std::vector<LinkId>, 2> paths;
    };

    // The part of the front that the user wants.
    struct Scope {
        Cost cost = kInfinite;         // the greatest total cost
        std::uint32_t shared = kNone;  // the most shared risks
        std::uint32_t within = kNone;  // the most shared risks beyond the fewest that any pair has
    };

    void reset(const Scope& scope) {
        points_.clear();
        scope_ = scope;
        ceiling_ = std::min(scope.shared, kNone - 1) + 1;
    }
    // Whether the scope holds only the end of the front that has few shared risks.
    bool narrowed() const { return scope_.shared != kNone || scope_.within != kNone; }

    // The dominance check: a pair of this cost is wanted exactly if it shares fewer risks than the number returned.
    // That number never rises with the cost, and 0 means that no pair of this cost or more is wanted.
    std::uint32_t to_beat(Cost cost) const {
        if (cost > scope_.cost) return 0;
        const auto after = std::ranges::upper_bound(points_, cost, {}, &Point::cost);
        return after == points_.begin() ? ceiling_ : std::prev(after)->shared;
    }

    // Adds a wanted pair, and removes the points that it dominates or puts out of scope.
    void insert(Point point) {
        assert(point.shared < to_beat(point.cost));
        std::erase_if(points_, [&](const Point& p) { return p.cost >= point.cost && p.shared >= point.shared; });
        const auto after = std::ranges::upper_bound(points_, point.cost, {}, &Point::cost);
        points_.insert(after, std::move(point));
        ceiling_ = static_cast<std::uint32_t>(
            std::min<std::uint64_t>(ceiling_, std::uint64_t{points_.back().shared} + scope_.within + 1));
        std::erase_if(points_, [&](const Point& p) { return p.shared >= ceiling_; });
    }

    std::vector<Point>& points() { return points_; }  // cheapest first

private:
    std::vector<Point> points_;
    Scope scope_;
    std::uint32_t ceiling_ = kNone;  // a pair in scope shares fewer risks than this
};

}  // namespace paretopath::protect
