#include "paretopath/pareto/bands.h"

#include <bit>

#include "paretopath/search/band_caps.h"

namespace paretopath::pareto {
namespace {

// Each band pays for its own bounds, and a larger graph repays more of them: 4 at 40,000 arcs, 7 at 4 million.
std::size_t band_count(const Network& network) {
    return std::max<std::size_t>(std::bit_width(network.arc_count()) / 2, 8) - 4;
}

}  // namespace

SearchResult search_in_bands(FrontSearch& search, SearchTask task, Budget& budget, Counters& counters) {
    const Network& network = *task.network;
    const auto dimension = static_cast<std::uint32_t>(std::countr_zero(network.bottlenecks));
    const std::size_t bands = network.is_bottleneck(task.lead) ? 1 : band_count(network);
    task.floors.assign(network.dimensions(), 0);
    SearchResult all;
    for (const Cost cap : band_caps(network, dimension, bands)) {
        task.limits[dimension] = cap;
        SearchResult band = search.run(task, budget, counters);
        all.ending = band.ending;
        all.effort += band.effort;
        if (task.effort_limit != kInfinite) task.effort_limit -= std::min(task.effort_limit, band.effort);
        for (Path& path : band.paths) {
            task.known.push_back(path.costs);
            all.paths.push_back(std::move(path));
        }
        if (band.ending != Ending::finished) break;
        task.floors[dimension] = cap + 1;
    }
    return all;
}

}  // namespace paretopath::pareto
