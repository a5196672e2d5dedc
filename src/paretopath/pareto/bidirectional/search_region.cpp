#include "paretopath/pareto/bidirectional/search_region.h"

#include <algorithm>
#include <cassert>

#include "paretopath/base/bits.h"

namespace paretopath::pareto {
namespace {

// As a share of a sum's best value. Much lower, and the weights at the front's ends are too even; at 1 the other sums
// hardly count there.
constexpr double kAsymptote = 0.9;
constexpr Effort kZoneEffortBetweenLooks = 16'384;

const std::int64_t* as_lanes(const Cost* vector) { return reinterpret_cast<const std::int64_t*>(vector); }

bool within(const Cost* vector, const Cost* corner, std::size_t dimensions) {
    bool all = true;
    for (std::size_t d = 0; d < dimensions; ++d) all &= vector[d] <= corner[d];
    return all;
}

}  // namespace

void KnownFront::reset(const SearchTask& task, kernels::LockFreeLabelSet<Cost>& shared,
                       std::function<bool()> must_stop) {
    must_stop_ = std::move(must_stop);
    stopped_ = false;
    next_look_ = kZoneEffortBetweenLooks;
    shared_ = &shared;
    read_ = {};
    task_ = &task;
    dimensions_ = task.network->dimensions();
    sums_ = task.network->sums();
    level_of_ = LevelOf(task.network->bottlenecks);
    for (std::uint32_t d = 0; d < dimensions_; ++d) ceiling_[d] = std::min(task.limits[d], kMaxPathCost);
    least_.fill(kInfinite);
    sets_ = {*isa_, task.objectives};
    solutions_ = {};
    arena_.reset();
    corners_.assign(ceiling_.begin(), ceiling_.begin() + dimensions_);
    reaches_.assign(1, 0);
    proofs_.clear();
    effort_ = 0;
}

std::uint32_t KnownFront::bounded_sums(const Cost* corner) const {
    std::uint32_t bounded = 0;
    for (const std::uint32_t d : Bits(sums_)) bounded |= corner[d] < kMaxPathCost ? 1U << d : 0;
    return bounded;
}

Direction KnownFront::direction(const Cost* corner) const {
    Vector best;
    std::copy_n(corner, dimensions_, best.begin());
    const Cost level = level_of_(corner);
    sets_.for_each(solutions_, [&](const std::int64_t* lanes, std::uint64_t) {
        const auto* solution = reinterpret_cast<const Cost*>(lanes);
        if (level_of_(solution) > level) return;
        for (std::uint32_t d = 0; d < task_->objectives; ++d) best[d] = std::min(best[d], solution[d]);
    });
    Direction direction;
    for (const std::uint32_t d : Bits(sums_))
        direction[d] = static_cast<double>(corner[d] + 1) - kAsymptote * static_cast<double>(best[d]);
    return direction;
}

bool KnownFront::covered(const Cost* vector) const { return sets_.covers(solutions_, as_lanes(vector)); }

// The corner must not be covered.
bool KnownFront::proved_empty(const Cost* corner) const {
    const Cost level = level_of_(corner);
    return std::ranges::any_of(proofs_, [&](const Proof& proof) {
        const auto reach = std::ranges::lower_bound(proof.reach, level, {}, &Reach::level);
        if (reach == proof.reach.end() || proof.sector.distance_within(corner) >= reach->distance) return false;
        // A search is blind to the sums outside its sector, so it may have let one path stand in for another there.
        const std::uint32_t ignored = bounded_sums(corner) & ~proof.sector.sums();
        if (ignored == 0) return true;
        Vector seen;
        std::copy_n(corner, dimensions_, seen.begin());
        for (const std::uint32_t d : Bits(ignored)) seen[d] = kMaxPathCost;
        return !covered(seen.data());
    });
}

Cost KnownFront::floor(std::uint32_t dimension) const {
    if (least_[dimension] == kInfinite || least_[dimension] == 0) return 0;
    Vector better = ceiling_;
    better[dimension] = least_[dimension] - 1;
    return proved_empty(better.data()) ? least_[dimension] : 0;
}

bool KnownFront::proves(const Costs& solution) const {
    Vector better = ceiling_;
    for (std::uint32_t d = 0; d < task_->objectives; ++d) {
        if (solution[d] == 0) continue;
        std::copy_n(solution.begin(), task_->objectives, better.begin());
        --better[d];
        if (covered(better.data()) || !proved_empty(better.data())) return false;
    }
    return true;
}

// Each zone counts with its part in the cone, wherever its corner is: later solutions may put corners there.
Cost KnownFront::reach_of(const Cost* corner) const {
    if ((bounded_sums(corner) & ~sector_->sums()) != 0) return 0;
    Vector clipped;
    std::copy_n(corner, dimensions_, clipped.begin());
    if (std::popcount(sector_->sums()) > 1) sector_->clip(clipped.data(), direction(corner));
    return proved_empty(clipped.data()) ? 0 : sector_->distance_within(clipped.data()) + 1;
}

void KnownFront::aim(const Sector& sector) {
    sector_ = &sector;
    for (std::size_t zone = 0; zone < size(); ++zone) reaches_[zone] = reach_of(corner(zone));
}

std::vector<Reach> KnownFront::reach() const {
    std::vector<Reach> all;
    all.reserve(size());
    for (std::size_t zone = 0; zone < size(); ++zone) {
        if (reaches_[zone] != 0) all.push_back({level_of_(corner(zone)), reaches_[zone]});
    }
    std::ranges::sort(all, std::greater{}, [](const Reach& reach) { return std::pair(reach.level, reach.distance); });
    std::size_t kept = 0;
    for (const Reach& reach : all) {
        if (kept == 0 || reach.distance > all[kept - 1].distance) all[kept++] = reach;
    }
    all.resize(kept);
    std::ranges::reverse(all);
    return all;
}

bool KnownFront::add(const Cost* solution) {
    if (effort_ > next_look_ && !stopped_) {
        next_look_ = effort_ + kZoneEffortBetweenLooks;
        stopped_ = must_stop_();
    }
    if (stopped_ || !within(solution, ceiling_.data(), dimensions_) || !enter(solution)) return false;
    shared_->add({solution, task_->objectives}, 0, arena_, read_);
    return true;
}

bool KnownFront::learn() {
    const std::size_t effort = effort_;  // their finders have counted theirs
    bool any = false;
    shared_->read_on(read_, [&](const Cost* solution, std::uint64_t) { any |= enter(solution); });
    effort_ = effort;
    return any;
}

bool KnownFront::enter(const Cost* solution) {
    if (covered(solution)) return false;
    Vector point{};  // it also covers whatever differs only in the dimensions that are no criteria
    for (std::uint32_t d = 0; d < task_->objectives; ++d) {
        point[d] = solution[d];
        least_[d] = std::min(least_[d], point[d]);
    }
    sets_.add(solutions_, as_lanes(point.data()), 0, arena_, [](std::uint64_t) {});
    split_at(point.data());
    return true;
}

void KnownFront::remove(std::size_t zone) {
    std::copy_n(corner(size() - 1), dimensions_, &corners_[zone * dimensions_]);
    reaches_[zone] = reaches_.back();
    reaches_.pop_back();
    corners_.resize(size() * dimensions_);
}

void KnownFront::split_at(const Cost* point) {
    split_.clear();
    split_reaches_.clear();
    effort_ += size();
    for (std::size_t zone = size(); zone-- > 0;) {
        if (!within(point, corner(zone), dimensions_)) continue;
        split_.insert(split_.end(), corner(zone), corner(zone) + dimensions_);
        split_reaches_.push_back(reaches_[zone]);
        remove(zone);
    }
    for (std::uint32_t d = 0; d < task_->objectives && !split_.empty(); ++d) {
        if (point[d] == 0) continue;
        children_ = split_;
        for (std::size_t at = d; at < children_.size(); at += dimensions_) children_[at] = point[d] - 1;
        // A zone that holds a child, but not the point, ends where the child does.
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
            const Cost inherited = split_reaches_[static_cast<std::size_t>(child - children_.data()) / dimensions_];
            reaches_.push_back(inherited == 0 ? 0 : std::min(inherited, reach_of(child)));
        }
    }
}

KnownFront::Proof KnownFront::leave_sector() {
    Proof proof{*std::exchange(sector_, nullptr), reach()};
    std::ranges::fill(reaches_, 0);
    return proof;
}

void KnownFront::close(const Proof& proof) {
    if (proof.reach.empty()) return;
    proofs_.push_back(proof);
    for (std::size_t zone = size(); zone-- > 0;) {
        if (proved_empty(corner(zone))) remove(zone);
    }
}

}  // namespace paretopath::pareto
