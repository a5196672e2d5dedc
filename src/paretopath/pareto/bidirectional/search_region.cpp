#include "paretopath/pareto/bidirectional/search_region.h"

#include <algorithm>
#include <cassert>

#include "paretopath/base/bits.h"

namespace paretopath::pareto {
namespace {

// Where the asymptote of a sum lies, as a share of its best value. Much lower, and the weights at the front's ends are
// too even; at 1 the other sums hardly count there.
constexpr double kAsymptote = 0.9;
constexpr Effort kZoneEffortBetweenLooks = 16'384;

const std::int64_t* as_lanes(const Cost* vector) { return reinterpret_cast<const std::int64_t*>(vector); }

bool within(const Cost* vector, const Cost* corner, std::size_t dimensions) {
    bool all = true;
    for (std::size_t d = 0; d < dimensions; ++d) all &= vector[d] <= corner[d];
    return all;
}

}  // namespace

void SearchRegion::reset(const SearchTask& task, kernels::LockFreeLabelSet<Cost>& shared,
                         std::function<bool()> must_stop) {
    must_stop_ = std::move(must_stop);
    stopped_ = false;
    next_look_ = kZoneEffortBetweenLooks;
    shared_ = &shared;
    read_ = {};
    task_ = &task;
    dimensions_ = task.network->dimensions();
    sums_ = task.network->sums();
    bottleneck_of_ = FirstBottleneck(task.network->bottlenecks);
    for (std::uint32_t d = 0; d < dimensions_; ++d) ceiling_[d] = std::min(task.limits[d], kMaxPathCost);
    least_.fill(kInfinite);
    sets_ = {*isa_, task.objectives};
    solutions_ = {};
    arena_.reset();
    corners_.assign(ceiling_.begin(), ceiling_.begin() + dimensions_);
    distance_bounds_.assign(1, 0);
    proofs_.clear();
    effort_ = 0;
}

std::uint32_t SearchRegion::bounded_sums(const Cost* corner) const {
    std::uint32_t bounded = 0;
    for (const std::uint32_t d : Bits(sums_)) bounded |= corner[d] < kMaxPathCost ? 1U << d : 0;
    return bounded;
}

Direction SearchRegion::direction(const Cost* corner) const {
    Vector best;
    std::copy_n(corner, dimensions_, best.begin());
    const Cost bottleneck = bottleneck_of_(corner);
    sets_.for_each(solutions_, [&](const std::int64_t* lanes, std::uint64_t) {
        const auto* solution = reinterpret_cast<const Cost*>(lanes);
        if (bottleneck_of_(solution) > bottleneck) return;
        for (std::uint32_t d = 0; d < task_->objectives; ++d) best[d] = std::min(best[d], solution[d]);
    });
    Direction direction;
    for (const std::uint32_t d : Bits(sums_))
        direction[d] = static_cast<double>(corner[d] + 1) - kAsymptote * static_cast<double>(best[d]);
    return direction;
}

bool SearchRegion::covered(const Cost* vector) const { return sets_.covers(solutions_, as_lanes(vector)); }

// Whether some proof shows that no path is at or below the corner. No solution may cover the corner.
bool SearchRegion::proved_empty(const Cost* corner) const {
    const Cost bottleneck = bottleneck_of_(corner);
    return std::ranges::any_of(proofs_, [&](const Proof& proof) {
        const auto bound = std::ranges::lower_bound(proof.bounds, bottleneck, {}, &DistanceBound::bottleneck);
        if (bound == proof.bounds.end() || proof.sector.distance_within(corner) >= bound->distance) return false;
        // The solution that covers a path may be worse in the sums outside the sector. So the proof applies only if no
        // solution covers the corner even with those sums unbounded.
        const std::uint32_t ignored = bounded_sums(corner) & ~proof.sector.sums();
        if (ignored == 0) return true;
        Vector unbounded;
        std::copy_n(corner, dimensions_, unbounded.begin());
        for (const std::uint32_t d : Bits(ignored)) unbounded[d] = kMaxPathCost;
        return !covered(unbounded.data());
    });
}

Cost SearchRegion::floor(std::uint32_t dimension) const {
    if (least_[dimension] == kInfinite || least_[dimension] == 0) return 0;
    Vector better = ceiling_;
    better[dimension] = least_[dimension] - 1;
    return proved_empty(better.data()) ? least_[dimension] : 0;
}

bool SearchRegion::proves(const Costs& solution) const {
    Vector better = ceiling_;
    for (std::uint32_t d = 0; d < task_->objectives; ++d) {
        if (solution[d] == 0) continue;
        std::copy_n(solution.begin(), task_->objectives, better.begin());
        --better[d];
        if (covered(better.data()) || !proved_empty(better.data())) return false;
    }
    return true;
}

// The distance below which the zone's part in the sector's cone lies, or 0 if there is nothing to search: that part is
// proved empty, or the zone is bounded in a sum that the sector ignores. A zone counts even if its corner is outside
// the cone, since later solutions may put corners inside.
Cost SearchRegion::distance_bound_of(const Cost* corner) const {
    if ((bounded_sums(corner) & ~sector_->sums()) != 0) return 0;
    Vector clipped;
    std::copy_n(corner, dimensions_, clipped.begin());
    if (std::popcount(sector_->sums()) > 1) sector_->clip(clipped.data(), direction(corner));
    return proved_empty(clipped.data()) ? 0 : sector_->distance_within(clipped.data()) + 1;
}

void SearchRegion::begin_sector(const Sector& sector) {
    sector_ = &sector;
    for (std::size_t zone = 0; zone < size(); ++zone) distance_bounds_[zone] = distance_bound_of(corner(zone));
}

std::vector<DistanceBound> SearchRegion::distance_bounds() const {
    std::vector<DistanceBound> all;
    all.reserve(size());
    for (std::size_t zone = 0; zone < size(); ++zone) {
        if (distance_bounds_[zone] != 0) all.push_back({bottleneck_of_(corner(zone)), distance_bounds_[zone]});
    }
    std::ranges::sort(all, std::greater{},
                      [](const DistanceBound& bound) { return std::pair(bound.bottleneck, bound.distance); });
    std::size_t kept = 0;
    for (const DistanceBound& bound : all) {
        if (kept > 0 && bound.distance <= all[kept - 1].distance) continue;
        all[kept] = bound;
        ++kept;
    }
    all.resize(kept);
    std::ranges::reverse(all);
    return all;
}

bool SearchRegion::add(const Cost* solution) {
    if (effort_ > next_look_ && !stopped_) {
        next_look_ = effort_ + kZoneEffortBetweenLooks;
        stopped_ = must_stop_();
    }
    if (stopped_ || !within(solution, ceiling_.data(), dimensions_) || covered(solution)) return false;
    enter(solution);
    shared_->add({solution, task_->objectives}, 0, arena_, read_);
    return true;
}

bool SearchRegion::read_shared_solutions() {
    // The worker that found a solution was already charged for splitting the zones, so this effort is not counted.
    const std::size_t effort = effort_;
    bool any = false;
    shared_->read_on(read_, [&](const Cost* solution, std::uint64_t) {
        if (covered(solution)) return;
        enter(solution);
        any = true;
    });
    effort_ = effort;
    return any;
}

// Records a solution that no other covers, and splits the zones that hold it.
void SearchRegion::enter(const Cost* solution) {
    Vector point{};  // zero in the dimensions that are no criteria, since they do not count in covering
    for (std::uint32_t d = 0; d < task_->objectives; ++d) {
        point[d] = solution[d];
        least_[d] = std::min(least_[d], point[d]);
    }
    sets_.add(solutions_, as_lanes(point.data()), 0, arena_, [](std::uint64_t) {});
    split_at(point.data());
}

// Moves the last zone into the place of this one. Loops that remove zones therefore run from the end.
void SearchRegion::remove(std::size_t zone) {
    std::copy_n(corner(size() - 1), dimensions_, &corners_[zone * dimensions_]);
    distance_bounds_[zone] = distance_bounds_.back();
    distance_bounds_.pop_back();
    corners_.resize(size() * dimensions_);
}

void SearchRegion::split_at(const Cost* point) {
    split_.clear();
    split_bounds_.clear();
    effort_ += size();
    for (std::size_t after = size(); after > 0; --after) {
        const std::size_t zone = after - 1;
        if (!within(point, corner(zone), dimensions_)) continue;
        split_.insert(split_.end(), corner(zone), corner(zone) + dimensions_);
        split_bounds_.push_back(distance_bounds_[zone]);
        remove(zone);
    }
    for (std::uint32_t d = 0; d < task_->objectives && !split_.empty(); ++d) {
        if (point[d] == 0) continue;
        children_ = split_;
        for (std::size_t at = d; at < children_.size(); at += dimensions_) children_[at] = point[d] - 1;
        // A child is needless if it lies inside another zone. Such a zone does not hold the point, so its corner
        // equals the child's in d.
        touching_.clear();
        for (std::size_t zone = 0; zone < size(); ++zone) {
            if (corner(zone)[d] == point[d] - 1) touching_.push_back(zone);
        }
        const Cost* const end = children_.data() + children_.size();
        for (const Cost* child = children_.data(); child != end; child += dimensions_) {
            bool needless = false;
            for (const std::size_t zone : touching_) needless |= within(child, corner(zone), dimensions_);
            // No two children are equal, or one of their parents would have held the other.
            for (const Cost* other = children_.data(); other != end; other += dimensions_)
                needless |= other != child && within(child, other, dimensions_);
            effort_ += touching_.size() + children_.size() / dimensions_;
            if (needless || proved_empty(child)) continue;
            assert(!covered(child));
            corners_.insert(corners_.end(), child, child + dimensions_);
            const Cost inherited = split_bounds_[static_cast<std::size_t>(child - children_.data()) / dimensions_];
            distance_bounds_.push_back(inherited == 0 ? 0 : std::min(inherited, distance_bound_of(child)));
        }
    }
}

SearchRegion::Proof SearchRegion::end_sector() {
    Proof proof{*sector_, distance_bounds()};
    sector_ = nullptr;
    std::ranges::fill(distance_bounds_, 0);
    return proof;
}

void SearchRegion::close(const Proof& proof) {
    if (proof.bounds.empty()) return;
    proofs_.push_back(proof);
    for (std::size_t after = size(); after > 0; --after) {
        const std::size_t zone = after - 1;
        if (proved_empty(corner(zone))) remove(zone);
    }
}

}  // namespace paretopath::pareto
