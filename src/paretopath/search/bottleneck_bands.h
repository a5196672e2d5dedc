// Cuts the values of a bottleneck into bands that hold about as many arcs each.
#pragma once

#include <algorithm>

#include "paretopath/graph/network.h"

namespace paretopath::inline search {

// The highest cost of each band, ending with kInfinite. Equal values make the bands fewer.
inline Costs band_caps(const Network& network, std::uint32_t dimension, std::size_t bands) {
    constexpr std::size_t kSamples = 120;
    if (network.arc_count() == 0) return {kInfinite};
    Costs sample(kSamples);
    for (std::size_t i = 0; i < kSamples; ++i)
        sample[i] = network.forward.cost(network.sample_arc(i, kSamples))[dimension];
    std::ranges::sort(sample);
    Costs caps;
    for (std::size_t band = 1; band < bands; ++band) {
        const Cost cap = sample[band * kSamples / bands];
        if (cap < sample.back() && (caps.empty() || cap > caps.back())) caps.push_back(cap);
    }
    caps.push_back(kInfinite);
    return caps;
}

}  // namespace paretopath::inline search
