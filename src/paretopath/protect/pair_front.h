// The best pairs found so far. Searches that run side by side share one, and so prune each other.
#pragma once

#include <array>
#include <cassert>

#include "paretopath/graph/network.h"

namespace paretopath::protect {

class PairFront {
public:
    struct Point {
        Cost cost;
        std::uint32_t shared;  // beside the unavoidable risks
        std::array<std::vector<LinkId>, 2> paths;
    };

    void reset(Cost cap) {
        points_.clear();
        cap_ = cap;
    }

    // A pair of this cost is wanted only if it shares fewer risks than this.
    std::uint32_t to_beat(Cost cost) const {
        if (cost > cap_) return 0;
        const auto after = std::ranges::upper_bound(points_, cost, {}, &Point::cost);
        return after == points_.begin() ? kNone : std::prev(after)->shared;
    }

    void insert(Point point) {
        assert(point.shared < to_beat(point.cost));
        std::erase_if(points_, [&](const Point& p) { return p.cost >= point.cost && p.shared >= point.shared; });
        const auto after = std::ranges::upper_bound(points_, point.cost, {}, &Point::cost);
        points_.insert(after, std::move(point));
    }

    std::vector<Point>& points() { return points_; }  // cheapest first

private:
    std::vector<Point> points_;
    Cost cap_ = kInfinite;
};

}  // namespace paretopath::protect
