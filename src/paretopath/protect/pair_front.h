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

    // Which pairs are wanted at all.
    struct Scope {
        Cost cost = kInfinite;
        std::uint32_t shared = kNone;  // at most
        std::uint32_t within = kNone;  // of the fewest shared risks
    };

    void reset(const Scope& scope) {
        points_.clear();
        scope_ = scope;
        ceiling_ = std::min(scope.shared, kNone - 1) + 1;
    }
    // Whether only the end of the front with few shared risks is.
    bool narrowed() const { return scope_.shared != kNone || scope_.within != kNone; }
    bool wants_fewest() const { return scope_.within != kNone; }

    // A pair of this cost is wanted only if it shares fewer risks than this.
    std::uint32_t to_beat(Cost cost) const {
        if (cost > scope_.cost) return 0;
        const auto after = std::ranges::upper_bound(points_, cost, {}, &Point::cost);
        return after == points_.begin() ? ceiling_ : std::prev(after)->shared;
    }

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
    std::uint32_t ceiling_ = kNone;
};

}  // namespace paretopath::protect
