// The models of the BRITE generator (Medina, Lakhina, Matta, Byers, MASCOTS 2001).
#pragma once

#include "paretopath/generate/models.h"

namespace paretopath::generate {

// The distribution from which the links' bandwidths are drawn.
struct BandwidthLaw {
    using enum GeneratorOptions::Bandwidths;

    GeneratorOptions::Bandwidths shape = uniform;
    double least = 10, most = 1024;
};

// A graph of routers, or of autonomous systems, on a plane. Each node links to others by their degree (Barabási and
// Albert), or with `waxman` by exp(-distance / (beta * the plane's diagonal)).
struct FlatModel {
    bool waxman = false;
    bool as_level = false;
    NodeId nodes = 0;
    std::uint32_t links_per_node = 2;
    std::uint32_t plane = 1000, square = 100;
    bool heavy_tailed = false;
    // Waxman's alpha scales every probability alike, and the number of links is fixed, so it has no effect.
    double beta = 0.2;
    bool incremental = true;
    BandwidthLaw bandwidth;
};

// Which router of a domain takes a link to another domain.
// In the order of BRITE's `edgeConn`, as its code has it; the comment in its sample files swaps 2 and 3.
enum class BorderRule { random, smallest_degree, smallest_non_leaf, least_degree_k };

// A graph of domains, each of which is a graph of routers.
struct TopDownModel {
    FlatModel domains, routers;  // their bandwidths are those between and within domains
    BorderRule border = BorderRule::random;
    std::uint32_t k = 0;
};

// Both generators give the columns `length` (km), `delay` (ms), `bandwidth` and `cost`. Links between autonomous
// systems have `as_link` 1.
Graph generate_flat(const FlatModel& model, std::uint64_t seed);
Graph generate_hierarchy(const TopDownModel& model, std::uint64_t seed);

}  // namespace paretopath::generate
