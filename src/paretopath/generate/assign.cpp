#include "paretopath/generate/assign.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <variant>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/graph/criterion.h"
#include "paretopath/graph/ways.h"

namespace paretopath::generate {
namespace {

// Abramowitz and Stegun 7.1.26; the error is below 1e-7.
double normal_cdf(double z) {
    const double t = 1 / (1 + 0.3275911 * std::abs(z) / std::numbers::sqrt2);
    const double series =
        t * (0.254829592 + t * (-0.284496736 + t * (1.421413741 + t * (-1.453152027 + t * 1.061405429))));
    const double tail = series * portable_exp(-z * z / 2) / 2;
    return z > 0 ? 1 - tail : tail;
}

void draw(Graph& graph, const UniformColumn& recipe, std::uint64_t seed) {
    const auto& [name, low, high, stated_step] = recipe;
    const std::string what = fmt::format("--assign {}", printable(name));
    const Decimal step = stated_step.value_or(Decimal{1, -std::max(low.decimals(), high.decimals())});
    const int decimals = std::max({low.decimals(), high.decimals(), step.decimals()});
    const auto first = low.scaled(decimals);
    const auto last = high.scaled(decimals);
    const auto stride = step.scaled(decimals);
    if (decimals > kMaxDecimals || !first || !last || !stride) fail("{}: the values are too large for 64 bits", what);
    if (*first < 0) fail("{}: {} is negative", what, quote(low.text()));
    if (*stride <= 0 || *last < *first) fail("{}: uniform(LO,HI,STEP) needs LO <= HI and STEP > 0", what);
    draw_column(graph, name, decimals, Random(seed, lower(name)), [&](Random& random, LinkId) {
        return *first + *stride * random.between(0, (*last - *first) / *stride);
    });
}

// The workload of Craveirinha, Pascoal and Clímaco (2023), section 3 and Table 4.
void draw(Graph& graph, const RiskColumns& recipe, std::uint64_t seed) {
    const std::uint64_t count = recipe.count;
    const std::uint64_t mean = recipe.mean;
    if (mean == 0 || count > 1'000'000 || mean > (count + 1) / 2) fail("{}", kRisksUsage);
    // The percentage of links below the second, third and fourth band of bandwidths.
    const auto below = recipe.load == RiskColumns::Load::d1   ? std::array<std::uint64_t, 3>{25, 50, 75}
                       : recipe.load == RiskColumns::Load::d2 ? std::array<std::uint64_t, 3>{70, 85, 95}
                                                              : std::array<std::uint64_t, 3>{18, 36, 54};
    draw_column(graph, "bandwidth", 0, Random(seed, "bandwidth"), [&](Random& random, LinkId) {
        const auto band = std::ranges::upper_bound(below, random.below(100)) - below.begin();
        return 2 + 2 * random.between(20 * band, std::min<std::int64_t>(20 * band + 19, 78));
    });
    const Array<std::int64_t> bandwidth = graph.column("bandwidth").values;
    draw_column(graph, "cost", 6, Random(seed, "cost"),
                [&](Random&, LinkId link) { return (2'000'000 / bandwidth[link] + 1) / 2; });
    StringsBuilder cells;
    const Random stream(seed, "srlg");
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        Random random = stream.at(graph.position(link));
        const auto here = static_cast<std::uint32_t>(1 + random.below(2 * mean - 1));
        std::string cell;
        for (const std::uint32_t risk : random.distinct(here, static_cast<std::uint32_t>(count)))
            cell += fmt::format("{}r{}", cell.empty() ? "" : ";", risk + 1);
        cells.push_back(cell);
    }
    graph.set_column(text_column("srlg", cells.finish(), graph.file));
}

// A Gaussian copula: correlated normal values, mapped through their distribution to uniform ones.
void draw(Graph& graph, const CorrelatedColumns& recipe, std::uint64_t seed) {
    const std::size_t count = recipe.count;
    const double correlation = recipe.correlation;
    const std::int64_t highest = recipe.highest;
    const auto others = static_cast<double>(count) - 1;
    if (count == 0 || count > kMaxCriteria || highest < 1)
        fail("there can be 1 to {} correlated criteria, with values from 1 up", kMaxCriteria);
    if (!(correlation <= 1) || correlation * std::max(others, 1.0) < -1.0001) {
        fail("{} criteria can have a correlation from {:.4g} to 1, not {:g}", count, -1 / std::max(others, 1.0),
             correlation);
    }
    // Uniform values correlate by r if their normal ones do by 2 sin(pi r / 6).
    const double x = std::numbers::pi * correlation / 6;
    const double rho = 2 * x * (1 - x * x / 6 * (1 - x * x / 20 * (1 - x * x / 42 * (1 - x * x / 72))));
    const double own = std::sqrt(std::max(0.0, 1 - rho));
    const double common = std::sqrt(std::max(0.0, 1 + others * rho));
    for (std::size_t c = 0; c < count; ++c) {
        const std::string name = fmt::format("c{}", c + 1);
        draw_column(graph, name, 0, Random(seed, correlation == 0 ? name : "correlated"), [&](Random& random, LinkId) {
            if (correlation == 0) return random.between(1, highest);
            std::array<double, kMaxCriteria> normal{};
            double mean = 0;
            for (std::size_t i = 0; i < count; ++i) mean += (normal[i] = random.normal()) / static_cast<double>(count);
            const double share = normal_cdf(own * (normal[c] - mean) + common * mean);
            return std::min(highest, 1 + static_cast<std::int64_t>(share * static_cast<double>(highest)));
        });
    }
}

void draw(Graph& graph, const BackboneColumns& /*recipe*/, std::uint64_t seed) {
    draw(graph, UniformColumn{"bandwidth", 100, 2500, 10}, seed);
    draw(graph, UniformColumn{"delay", 1, 35, 1}, seed);
    draw(graph, UniformColumn{"cost", 0.1, 1, 0.1}, seed);
}

}  // namespace

void assign(Graph& graph, const Recipe& recipe, std::uint64_t seed) {
    std::visit([&](const auto& columns) { draw(graph, columns, seed); }, recipe);
}

Graph split_links(const Graph& graph) {
    if (graph.directed && graph.ways.empty())
        fail("{}: --split-links is for undirected graphs, or those with two-way links", graph.file);
    return as_arcs(graph);
}

}  // namespace paretopath::generate
