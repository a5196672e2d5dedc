#include "paretopath/pareto/bidirectional/bidirectional_search.h"

#include <algorithm>
#include <cmath>

#include "paretopath/base/bits.h"

namespace paretopath::pareto {
namespace {

// Cones that are searched at once lack each other's proofs where they overlap, so narrower ones cost less.
constexpr double kSpreadInAWave = 2.25;
// The sectors to come take many times the effort of those so far.
constexpr Effort kEffortAhead = 8;

// The bounding box of some corners' directions. A direction is the logarithms of the sums, less their mean.
class Directions {
public:
    Directions(std::uint32_t sums, double spread) : sums_(sums), spread_(spread) {
        low_.fill(HUGE_VAL);
        high_.fill(-HUGE_VAL);
    }

    // Takes the corner in if one cone can then still hold them all.
    bool offer(const Direction& corner) {
        Directions wider = *this;
        Direction logs{};
        double mean = 0;
        for (const std::uint32_t d : Bits(sums_)) mean += logs[d] = std::log(corner[d]);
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

// Up to so many cones, which hold the corners of the open zones that are bounded in just these sums.
void add_cones(const Network& network, const KnownFront& known, std::uint32_t sums, std::size_t most,
               std::vector<Sector>& sectors) {
    std::vector<Direction> corners;
    for (std::size_t zone = 0; zone < known.size(); ++zone) {
        if (known.bounded_sums(known.corner(zone)) == sums) corners.push_back(known.direction(known.corner(zone)));
    }
    // Starting from one end of the front leaves no slivers between the cones.
    const auto first = static_cast<std::size_t>(std::countr_zero(sums));
    const auto last = static_cast<std::size_t>(std::bit_width(sums) - 1);
    std::ranges::sort(corners, {}, [&](const Direction& corner) { return corner[first] / corner[last]; });
    for (; !corners.empty() && most > 0; --most) {
        Directions directions(sums, most == 1 ? Sector::kSpread : kSpreadInAWave);
        std::erase_if(corners, [&](const Direction& corner) { return directions.offer(corner); });
        sectors.push_back(directions.sector(network));
    }
}

// Around the open zones that are bounded in the fewest sums: one sector, or all that can be searched at once.
std::vector<Sector> next_sectors(const Network& network, const KnownFront& known, bool only_one) {
    std::vector<std::uint32_t> fewest;
    for (std::size_t zone = 0; zone < known.size(); ++zone) {
        const std::uint32_t sums = known.bounded_sums(known.corner(zone));
        if (!fewest.empty() && std::popcount(sums) > std::popcount(fewest[0])) continue;
        if (!fewest.empty() && std::popcount(sums) < std::popcount(fewest[0])) fewest.clear();
        if (std::ranges::count(fewest, sums) == 0) fewest.push_back(sums);
    }
    std::ranges::sort(fewest);
    std::vector<Sector> sectors;
    for (const std::uint32_t sums : fewest) {
        if (std::popcount(sums) >= 2) {
            add_cones(network, known, sums, only_one ? 1 : kNone, sectors);
        } else {  // without a bottleneck, only a sum can order the search for a first path
            sectors.emplace_back(network, sums == 0 && network.bottlenecks == 0 ? 1 : sums, Direction{});
        }
        if (only_one) break;
    }
    return sectors;
}

}  // namespace

SectorSearch& Halves::worker(std::size_t number, SectorSearch::Shared& shared) {
    auto& [search, joined] = workers_[number];
    if (!search) search = std::make_unique<SectorSearch>(context_);
    if (!std::exchange(joined, true)) search->join(shared);
    return *search;
}

bool Halves::search(const std::vector<Sector>& sectors, SectorSearch::Shared& shared, Counters& counters) {
    std::vector<std::optional<KnownFront::Proof>> proofs(sectors.size());
    const std::size_t threads = context_.pool->for_each(sectors.size(), [&](std::size_t i, std::size_t number) {
        proofs[i] = worker(number, shared).search(sectors[i]);
    });
    counters.search_threads = std::max(counters.search_threads, threads);
    bool all = true;
    for (std::optional<KnownFront::Proof>& proof : proofs) {
        if (proof) shared.proofs.push_back(std::move(*proof));
        all &= proof.has_value();
    }
    return all;
}

SearchResult Halves::run(const SearchTask& task, Budget& budget, Counters& counters) {
    for (Worker& each : workers_) each.joined = false;
    SectorSearch::Shared shared(task, budget);
    SectorSearch& first = worker(0, shared);
    SearchResult result;
    for (const PhaseTimer timer(counters, Phase::search); first.updated_front().size() > 0;) {
        const bool alone = context_.pool->parts_for(kEffortAhead * shared.effort) == 1;
        if (search(next_sectors(*task.network, first.updated_front(), alone), shared, counters)) continue;
        result.ending = budget.exhausted(0) ? Ending::out_of_budget : Ending::out_of_effort;
        break;
    }
    const PhaseTimer timer(counters, Phase::paths);
    result.effort = shared.effort;
    for (const auto& [search, joined] : workers_) {
        if (!joined) continue;
        std::ranges::move(search->walks, std::back_inserter(result.paths));
        counters += search->counters;
    }
    keep_front(result.paths, task.objectives, *context_.isa);
    const KnownFront& known = first.updated_front();
    if (known.size() > 0) std::erase_if(result.paths, [&](const Path& walk) { return !known.proves(walk.costs); });
    return result;
}

}  // namespace paretopath::pareto
