#include "paretopath/pareto/bands/bands.h"

#include <bit>

#include "paretopath/search/bottleneck_bands.h"

namespace paretopath::pareto {
namespace {

// Each band pays for its own bounds, and a larger graph repays more of them: 4 at 40,000 arcs, 7 at 4 million.
std::size_t band_count(const Network& network) {
    return std::max<std::size_t>(std::bit_width(network.arc_count()) / 2, 8) - 4;
}

}  // namespace

Cost Bands::widest(const SearchTask& task, std::uint32_t dimension, Budget& budget, Counters& counters) {
    const PhaseTimer timer(counters, Phase::bounds);
    const Cost cost = distance_search_.find(*task.network, dimension, task.query, [&](std::size_t arcs) {
        return arcs >= task.effort_limit || budget.exhausted(distance_search_.bytes());
    });
    counters.bound_arcs += distance_search_.arcs_scanned();
    return cost;
}

SearchResult Bands::run(ForwardSearch& search, ForwardTask task, Budget& budget, Counters& counters) {
    const Network& network = *task.network;
    if (network.is_bottleneck(task.lead)) return search.run(task, budget, counters);
    const auto dimension = static_cast<std::uint32_t>(std::countr_zero(network.bottlenecks));
    task.epsilon = {};  // the bands come in no order that it could use
    task.band.floors.assign(network.dimensions(), 0);
    const Band whole{widest(task, dimension, budget, counters), kInfinite};
    SearchResult all{.effort = distance_search_.arcs_scanned()};
    if (whole.floor == kInfinite) return all;
    const Effort limit = task.effort_limit;
    for (const auto [floor, cap] : split_into_bands(network, dimension, band_count(network), whole)) {
        task.band.floors[dimension] = floor;
        task.limits[dimension] = cap;
        if (limit != kInfinite) task.effort_limit = limit - std::min(limit, all.effort);
        SearchResult band = search.run(task, budget, counters);
        all.ending = band.ending;
        all.effort += band.effort;
        for (Path& path : band.paths) {
            task.band.known.push_back(path.costs);
            all.paths.push_back(std::move(path));
        }
        if (band.ending != Ending::finished) break;
    }
    return all;
}

}  // namespace paretopath::pareto
