#include "paretopath/pareto/bands.h"

#include <bit>

namespace paretopath::pareto {
namespace {

// Each band pays for its own bounds, and a larger graph repays more of them: 4 at 40,000 arcs, 7 at 4 million.
std::size_t band_count(const Network& network) {
    return std::max<std::size_t>(std::bit_width(network.arc_count()) / 2, 8) - 4;
}

std::uint32_t banded_dimension(const SearchTask& task) {
    return static_cast<std::uint32_t>(std::countr_zero(task.network->bottlenecks));
}

// The highest level of each band.
Costs band_caps(const SearchTask& task) {
    constexpr std::size_t kSamples = 120;
    const Network& network = *task.network;
    if (network.is_bottleneck(task.lead) || network.arc_count() == 0) return {kInfinite};
    Costs sample(kSamples);
    for (std::size_t i = 0; i < kSamples; ++i) {
        sample[i] = network.forward.cost(network.sample_arc(i, kSamples))[banded_dimension(task)];
    }
    std::ranges::sort(sample);
    Costs caps;
    for (std::size_t band = 1, bands = band_count(network); band < bands; ++band) {
        const Cost cap = sample[band * kSamples / bands];
        if (cap < sample.back() && (caps.empty() || cap > caps.back())) caps.push_back(cap);
    }
    caps.push_back(kInfinite);
    return caps;
}

}  // namespace

SearchResult search_in_bands(FrontSearch& search, SearchTask task, Budget& budget, Counters& counters) {
    const std::uint32_t dimension = banded_dimension(task);
    task.floors.assign(task.network->dimensions(), 0);
    SearchResult all;
    for (const Cost cap : band_caps(task)) {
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
