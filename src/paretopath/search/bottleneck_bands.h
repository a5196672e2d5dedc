// Splits the values of a bottleneck into bands, for the searches that find a front band by band (pareto/bands/bands.h
// and plan/window_front.h).
#pragma once

#include <algorithm>

#include "paretopath/graph/network.h"

namespace paretopath::inline search {

// Each band pays for lower bounds of its own, and a network with fewer arcs does not repay them.
inline constexpr std::size_t kFewestArcsForBands = 10'000;

// A range of a bottleneck's costs, both ends included. The search of a band uses only the arcs that cost at most `cap`,
// and counts every cost below `floor` as `floor`.
struct Band {
    Cost floor, cap;
};

// Splits `whole` into bands, the widest paths (lowest costs) first. The caps are the quantiles that divide a sample of
// all arcs into `count` equal parts. There are fewer bands where quantiles are equal, or lie outside `whole`.
inline std::vector<Band> split_into_bands(const Network& network, std::uint32_t dimension, std::size_t count,
                                          Band whole) {
    constexpr std::size_t kSamples = 120;
    if (network.arc_count() == 0) return {whole};
    Costs sample(kSamples);
    for (std::size_t i = 0; i < kSamples; ++i)
        sample[i] = network.forward.cost(network.sample_arc(i, kSamples))[dimension];
    std::ranges::sort(sample);
    std::vector<Band> bands;
    Cost floor = whole.floor;
    for (std::size_t part = 1; part < count; ++part) {
        const Cost cap = sample[part * kSamples / count];
        if (cap < floor || cap >= std::min(sample.back(), whole.cap)) continue;
        bands.push_back({floor, cap});
        floor = cap + 1;
    }
    bands.push_back({floor, whole.cap});
    return bands;
}

}  // namespace paretopath::inline search
