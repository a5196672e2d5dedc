// Lists the zones that some points leave. A zone is a box {y : y <= corner} that holds no vector which a point covers,
// and every such vector lies in a zone. A corner is a local upper bound less one, since costs are integers.
//
// Method     A zone is split at the first point that it holds, into a child for each criterion, and the children share
//            out the other points. A zone remembers the point that bounds it in each criterion. From those alone it can
//            tell which children lie inside another zone, so zones are never compared with each other, and each can be
//            a task of its own.
// Cost       Like quicksort, so the points are shuffled. Each point leaves two zones with three criteria, about seven
//            with four, and thirty with five.
// Source     Klamroth, Lacour, Vanderpooten, "On the representation of the search region in multi-objective
//            optimization" (EJOR 245, 2015). Of two equal values, that of the later point counts as the greater.
#pragma once

#include "paretopath/base/random.h"
#include "paretopath/graph/network.h"
#include "paretopath/tasks/task_pool.h"

namespace paretopath::pareto {

// The zones are given to a visitor. Its open(corner) says whether a zone is of interest, and must say no to every zone
// inside one that is not. Its found(corner) is called for each such zone that holds no point, right after open().
class LocalUpperBounds {
public:
    // `points` has one vector after another. Where no point bounds a corner, it is kMaxPathCost.
    LocalUpperBounds(Costs points, std::size_t criteria) : points_(std::move(points)), criteria_(criteria) {
        Random random(1, "corners");
        for (std::size_t left = points_.size() / criteria; left > 1; --left) {
            Cost* const last = &points_[(left - 1) * criteria];
            std::swap_ranges(last, last + criteria, &points_[random.below(left) * criteria]);
        }
    }

    // Visits the zones, on worker w with visitor_of(w). Returns false if it stopped short, having made more than
    // `most_zones`.
    template <class VisitorOf>
    bool visit(std::size_t most_zones, const VisitorOf& visitor_of, TaskPool& pool = TaskPool::one_thread()) const {
        Zone whole;
        whole.corner.fill(kMaxPathCost);
        for (std::size_t at = 0; at < points_.size(); at += criteria_) whole.held.push_back(&points_[at]);
        const std::size_t count = whole.held.size();
        const std::size_t parts = pool.parts_for(count * (kEffortOfAPoint << criteria_));
        const std::size_t smallest_task = parts > 1 ? count / parts / kTasksInAPart + 1 : kInfinite;
        std::atomic<std::size_t> made = 0;
        // The zones are split in waves. A task splits its zone until each piece holds at most half of its points, and
        // leaves those pieces to the next wave.
        for (std::vector<Zone> wave{std::move(whole)}; !wave.empty() && made <= most_zones;) {
            std::vector<std::vector<Zone>> put_off(wave.size());
            pool.for_each(wave.size(), [&](std::size_t i, std::size_t worker) {
                if (!visitor_of(worker).open(wave[i].corner.data())) return;
                const std::size_t allowed = most_zones - std::min<std::size_t>(made, most_zones);
                const std::size_t held = wave[i].held.size();
                Descent<std::remove_reference_t<decltype(visitor_of(0))>> descent{
                    visitor_of(worker), criteria_, std::move(wave[i]), allowed, smallest_task, held / 2};
                made += descent.split(0, held) ? allowed - descent.zones_left : most_zones + 1;
                put_off[i] = std::move(descent.put_off);
            });
            wave.clear();
            for (std::vector<Zone>& zones : put_off) std::ranges::move(zones, std::back_inserter(wave));
        }
        return made <= most_zones;
    }

    // Keeps a third of the points. Fewer points give larger zones, which hold those of all points, so pruning by them
    // stays safe.
    void use_fewer_points() { points_.resize(points_.size() / criteria_ / 3 * criteria_); }

private:
    static constexpr std::size_t kEffortOfAPoint = 4;  // doubled for each criterion
    static constexpr std::size_t kTasksInAPart = 2;

    struct Zone {
        std::array<Cost, kMaxCriteria> corner{};
        std::array<const Cost*, kMaxCriteria> bounded_by{};
        std::vector<const Cost*> held;  // in a descent, a stack of lists: the points of each zone on the way down
    };

    // Splits one zone depth first.
    template <class Visitor>
    struct Descent {
        Visitor& visitor;
        std::size_t criteria;
        Zone zone;
        std::size_t zones_left;
        std::size_t smallest_task, largest_task;  // a zone with so many points is put off to the next wave
        std::vector<Zone> put_off;

        // Whether the child that the point makes in this criterion lies inside another zone. It does if a point that
        // bounds the zone in another criterion is higher in this one, since that point then no longer touches the
        // child.
        bool lies_in_another(const Cost* point, std::size_t criterion) const {
            bool inside = false;
            for (std::size_t d = 0; d < criteria; ++d) {
                const Cost* const bound = zone.bounded_by[d];
                inside |= d != criterion && bound != nullptr && bound[criterion] > point[criterion];
            }
            return inside;
        }

        // Splits the current zone at the points held[first] to held[last - 1]. Returns false if that makes too many
        // zones.
        bool split(std::size_t first, std::size_t last) {
            std::vector<const Cost*>& held = zone.held;
            if (first == last) {
                visitor.found(zone.corner.data());
                return true;
            }
            if (last - first >= smallest_task && last - first <= largest_task) {
                put_off.push_back({zone.corner, zone.bounded_by, {held.data() + first, held.data() + last}});
                return true;
            }
            if (held.size() < 2 * last - first) held.resize(2 * last);
            const Cost* const point = held[first];
            for (std::size_t d = 0; d < criteria; ++d) {
                if (point[d] == 0 || lies_in_another(point, d)) continue;
                if (zones_left == 0) return false;
                --zones_left;
                const Cost* const bound = zone.bounded_by[d];
                const Cost value = zone.corner[d];
                zone.bounded_by[d] = point;
                zone.corner[d] = point[d] - 1;
                if (visitor.open(zone.corner.data())) {
                    std::size_t end = last;
                    for (std::size_t i = first + 1; i < last; ++i) {
                        held[end] = held[i];
                        end += held[i][d] < point[d] ? 1 : 0;
                    }
                    if (!split(last, end)) return false;
                }
                zone.bounded_by[d] = bound;
                zone.corner[d] = value;
            }
            return true;
        }
    };

    Costs points_;
    std::size_t criteria_;
};

// A visitor made of two functions.
template <class Open, class Found>
struct CornerVisitor {
    Open open;
    Found found;
};
template <class Open, class Found>
CornerVisitor(Open, Found) -> CornerVisitor<Open, Found>;

}  // namespace paretopath::pareto
