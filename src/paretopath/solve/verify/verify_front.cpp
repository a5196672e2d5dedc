#include "paretopath/solve/verify/verify_front.h"

#include <algorithm>
#include <functional>

#include "paretopath/solve/verify/verify.h"

namespace paretopath::solve {
namespace {

// A point opens with its target and the target's complement. It is at most another in both only if they are the same.
constexpr std::size_t kTargetCoordinates = 2;
constexpr std::string_view kCovered = "one path of the front covers another";

bool is_at_most(const Costs& a, const Costs& b) { return std::ranges::equal(a, b, std::less_equal{}); }

}  // namespace

Costs FrontCheck::point_of(const Path& path) const {
    require(path.costs.size() >= rules_.objectives, "a path lacks values");
    const Cost target = rules_.per_target ? path.target : 0;
    Costs point(kTargetCoordinates + rules_.objectives, target);
    point[1] = ~target;
    std::copy_n(path.costs.begin(), rules_.objectives, point.begin() + kTargetCoordinates);
    return point;
}

void FrontCheck::build(std::size_t first, std::size_t end, std::size_t depth) {
    if (first == end) return;
    const std::span points(points_.data() + first, end - first);
    const std::size_t root = (first + end) / 2;
    Costs& least = least_[root] = points[0];
    for (const Costs& point : points) std::ranges::transform(least, point, least.begin(), std::ranges::min);
    const bool has_one_target = least[0] == ~least[1];
    const std::size_t axis = has_one_target ? kTargetCoordinates + depth % rules_.objectives : 0;
    std::ranges::nth_element(points, points.begin() + static_cast<std::ptrdiff_t>(root - first), {},
                             [&](const Costs& point) { return point[axis]; });
    build(first, root, depth + 1);
    build(root + 1, end, depth + 1);
}

bool FrontCheck::any_dominates(const Costs& point, std::size_t first, std::size_t end) const {
    const std::size_t root = (first + end) / 2;
    if (first == end || !is_at_most(least_[root], point)) return false;
    return (is_at_most(points_[root], point) && points_[root] != point) || any_dominates(point, first, root) ||
           any_dominates(point, root + 1, end);
}

void FrontCheck::verify(const Path& path) {
    if (verified_ == indexed_) {
        for (; indexed_ <= 2 * verified_ && unindexed_.left() > 0; ++indexed_) {
            points_.push_back(point_of(unindexed_.current()));
            unindexed_.advance();
        }
        std::ranges::sort(points_);
        const auto repeats = std::unique(points_.begin(), points_.end());
        require(rules_.ties || repeats == points_.end(), kCovered);
        points_.erase(repeats, points_.end());
        least_.resize(points_.size());
        build(0, points_.size(), 0);
    }
    require(!any_dominates(point_of(path), 0, points_.size()), kCovered);
    ++verified_;
}

}  // namespace paretopath::solve
