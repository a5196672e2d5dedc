// The corners of the zones that some points leave: each vector that no point covers is at or below a corner.
//
// Method     A zone is split at the first point that it holds, into a child for each criterion, and the children share
//            out the other points. A zone remembers the point that bounds it in each criterion. From those alone it can
//            tell which children lie inside another zone, so zones are never compared with each other.
// Cost       Like quicksort: the points are shuffled. A point leaves two zones in three criteria, about
//            seven in four and thirty in five.
// Source     Klamroth, Lacour, Vanderpooten, "On the representation of the search region in multi-objective
//            optimization" (EJOR 245, 2015). Of two equal values the later counts as the greater.
#pragma once

#include "paretopath/base/random.h"
#include "paretopath/graph/network.h"

namespace paretopath::pareto {

// Open(corner) says whether a zone is of interest, and must say no to every zone inside one that is not.
// Found(corner) is called for each open zone that holds no point, right after Open.
template <class Open, class Found>
class Corners {
public:
    // The points follow one another. Where nothing bounds a corner, it is kMaxPathCost.
    Corners(Costs points, std::size_t criteria, Open open, Found found)
        : points_(std::move(points)), criteria_(criteria), open_(std::move(open)), found_(std::move(found)) {
        Random random(1, "corners");
        for (std::size_t left = points_.size() / criteria; left > 1; --left) {
            Cost* const last = &points_[(left - 1) * criteria];
            std::swap_ranges(last, last + criteria, &points_[random.below(left) * criteria]);
        }
    }

    // False if it stops short, having made this many zones.
    bool visit(std::size_t most_zones) {
        zones_left_ = most_zones;
        corner_.fill(kMaxPathCost);
        bounded_by_.fill(nullptr);
        held_.clear();
        for (std::size_t at = 0; at < points_.size(); at += criteria_) held_.push_back(&points_[at]);
        return !open_(corner_.data()) || split(0, held_.size());
    }

    // Their zones contain those of all.
    void use_fewer_points() { points_.resize(points_.size() / criteria_ / 3 * criteria_); }

private:
    bool lies_in_another(const Cost* point, std::size_t criterion) const {
        bool inside = false;
        for (std::size_t d = 0; d < criteria_; ++d)
            inside |= d != criterion && bounded_by_[d] != nullptr && bounded_by_[d][criterion] > point[criterion];
        return inside;
    }

    bool split(std::size_t first, std::size_t last) {
        if (first == last) {
            found_(corner_.data());
            return true;
        }
        if (held_.size() < 2 * last - first) held_.resize(2 * last);
        const Cost* const point = held_[first];
        for (std::size_t d = 0; d < criteria_; ++d) {
            if (point[d] == 0 || lies_in_another(point, d)) continue;
            if (zones_left_-- == 0) return false;
            const Cost* const bound = std::exchange(bounded_by_[d], point);
            const Cost value = std::exchange(corner_[d], point[d] - 1);
            if (open_(corner_.data())) {
                std::size_t end = last;
                for (std::size_t i = first + 1; i < last; ++i) {
                    held_[end] = held_[i];
                    end += held_[i][d] < point[d] ? 1 : 0;
                }
                if (!split(last, end)) return false;
            }
            bounded_by_[d] = bound;
            corner_[d] = value;
        }
        return true;
    }

    Costs points_;
    std::size_t criteria_, zones_left_ = 0;
    Open open_;
    Found found_;
    std::array<Cost, kMaxCriteria> corner_{};
    std::array<const Cost*, kMaxCriteria> bounded_by_{};
    std::vector<const Cost*> held_;  // a stack of lists: the points of each zone from the whole space down
};

}  // namespace paretopath::pareto
