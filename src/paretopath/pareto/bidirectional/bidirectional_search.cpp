#include "paretopath/pareto/bidirectional/bidirectional_search.h"

#include <algorithm>
#include <cmath>

#include "paretopath/base/bits.h"

namespace paretopath::pareto {
namespace {

// Sectors that are searched at the same time cannot use each other's proofs where they overlap, so their cones are
// narrower.
constexpr double kSpreadSideBySide = 2.25;
// For deciding whether threads pay: the next sectors are expected to take this many times the effort so far.
constexpr Effort kEffortAhead = 8;

// Gathers corners for one sector, by the bounding box of their directions. A direction is compared as the logarithms of
// its sums, less their mean, so that its length does not count.
class Directions {
public:
    Directions(std::uint32_t sums, double spread) : sums_(sums), spread_(spread) {
        low_.fill(HUGE_VAL);
        high_.fill(-HUGE_VAL);
    }

    // Adds the corner if one cone can then still hold all of them, and returns whether it did.
    bool offer(const Direction& corner) {
        Directions wider = *this;
        Direction logs{};
        double mean = 0;
        for (const std::uint32_t d : Bits(sums_)) {
            logs[d] = std::log(corner[d]);
            mean += logs[d];
        }
        mean /= std::popcount(sums_);
        for (const std::uint32_t d : Bits(sums_)) {
            wider.low_[d] = std::min(low_[d], logs[d] - mean);
            wider.high_[d] = std::max(high_[d], logs[d] - mean);
            if (wider.high_[d] - wider.low_[d] > kMargin * std::log(spread_)) return false;
        }
        wider.size_ = std::max(size_, mean);
        *this = wider;
        return true;
    }

    Sector sector(const Network& network) const {
        Direction centre{};
        for (const std::uint32_t d : Bits(sums_)) centre[d] = std::exp(size_ + (low_[d] + high_[d]) / 2);
        return {network, sums_, centre, spread_};
    }

private:
    static constexpr double kMargin = 0.95;  // so that rounding leaves every corner inside

    std::uint32_t sums_;
    double spread_;
    Direction low_{}, high_{};
    double size_ = 0;
};

// Adds sectors whose cones hold the corners of the open zones that are bounded in just these sums: all that it takes,
// or only the first.
void add_cones(const Network& network, const SearchRegion& region, std::uint32_t sums, bool only_one,
               std::vector<Sector>& sectors) {
    std::vector<Direction> corners;
    for (std::size_t zone = 0; zone < region.size(); ++zone) {
        if (region.bounded_sums(region.corner(zone)) == sums) corners.push_back(region.direction(region.corner(zone)));
    }
    // Starting from one end of the front leaves no slivers between the cones.
    const auto first = static_cast<std::size_t>(std::countr_zero(sums));
    const auto last = static_cast<std::size_t>(std::bit_width(sums) - 1);
    std::ranges::sort(corners, {}, [&](const Direction& corner) { return corner[first] / corner[last]; });
    while (!corners.empty()) {
        Directions directions(sums, only_one ? Sector::kSpread : kSpreadSideBySide);
        std::erase_if(corners, [&](const Direction& corner) { return directions.offer(corner); });
        sectors.push_back(directions.sector(network));
        if (only_one) return;
    }
}

// Chooses sectors for the open zones that are bounded in the fewest sums: one sector, or all that can be searched side
// by side.
std::vector<Sector> next_sectors(const Network& network, const SearchRegion& region, bool only_one) {
    std::vector<std::uint32_t> fewest;  // the sets of sums in which those zones are bounded
    for (std::size_t zone = 0; zone < region.size(); ++zone) {
        const std::uint32_t sums = region.bounded_sums(region.corner(zone));
        if (!fewest.empty() && std::popcount(sums) > std::popcount(fewest[0])) continue;
        if (!fewest.empty() && std::popcount(sums) < std::popcount(fewest[0])) fewest.clear();
        if (std::ranges::count(fewest, sums) == 0) fewest.push_back(sums);
    }
    std::ranges::sort(fewest);
    std::vector<Sector> sectors;
    for (const std::uint32_t sums : fewest) {
        if (std::popcount(sums) >= 2) {
            add_cones(network, region, sums, only_one, sectors);
        } else {
            // With no sum bounded yet, the first path is the widest, or without a bottleneck the best in dimension 0.
            const bool needs_a_sum = sums == 0 && network.bottlenecks == 0;
            sectors.emplace_back(network, needs_a_sum ? 1 : sums, Direction{});
        }
        if (only_one) break;
    }
    return sectors;
}

}  // namespace

SectorSearch& BidirectionalSearch::worker(std::size_t number, SectorSearch::Shared& shared) {
    auto& [search, joined] = workers_[number];
    if (!search) search = std::make_unique<SectorSearch>(context_);
    if (!joined) search->join(shared);
    joined = true;
    return *search;
}

bool BidirectionalSearch::search(const std::vector<Sector>& sectors, SectorSearch::Shared& shared, Counters& counters) {
    std::vector<std::optional<SearchRegion::Proof>> proofs(sectors.size());
    const std::size_t threads = context_.pool->for_each(sectors.size(), [&](std::size_t i, std::size_t number) {
        proofs[i] = worker(number, shared).search(sectors[i]);
    });
    counters.search_threads = std::max(counters.search_threads, threads);
    bool all = true;
    for (std::optional<SearchRegion::Proof>& proof : proofs) {
        if (proof) shared.proofs.push_back(std::move(*proof));
        all &= proof.has_value();
    }
    return all;
}

SearchResult BidirectionalSearch::run(const SearchTask& task, Budget& budget, Counters& counters) {
    for (Worker& each : workers_) each.joined = false;
    SectorSearch::Shared shared(task, budget);
    SectorSearch& first = worker(0, shared);
    SearchResult result;
    {
        const PhaseTimer timer(counters, Phase::search);
        while (result.ending == Ending::finished) {
            const SearchRegion& region = first.updated_region();
            if (region.size() == 0) break;
            const bool one_at_a_time = context_.pool->parts_for(kEffortAhead * shared.effort) == 1;
            const bool all_proved = search(next_sectors(*task.network, region, one_at_a_time), shared, counters);
            if (!all_proved) result.ending = budget.exhausted(0) ? Ending::out_of_budget : Ending::out_of_effort;
        }
    }
    const PhaseTimer timer(counters, Phase::paths);
    result.effort = shared.effort;
    for (const auto& [search, joined] : workers_) {
        if (!joined) continue;
        std::ranges::move(search->walks, std::back_inserter(result.paths));
        counters += search->counters;
    }
    // Later walks may dominate earlier ones. Dropping them here spares the caller cutting out their loops.
    keep_front(result.paths, task.objectives, *context_.isa);
    const SearchRegion& region = first.updated_region();
    if (region.size() > 0) std::erase_if(result.paths, [&](const Path& walk) { return !region.proves(walk.costs); });
    return result;
}

}  // namespace paretopath::pareto
