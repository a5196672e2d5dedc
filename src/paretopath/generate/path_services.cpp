// Graph Models 1 to 5 of Bhat et al., Computer Networks 138 (2018), section 5 and Table 3.
#include "paretopath/base/error.h"
#include "paretopath/generate/brite.h"

namespace paretopath::generate {

Graph generate_services(const GeneratorOptions& options) {
    constexpr std::int64_t kFifteenDays = 21'600;
    const std::uint64_t seed = options.seed;
    const std::uint32_t model = options.graph_model;
    const bool throughout = options.validity == GeneratorOptions::Validity::throughout;
    Graph graph = generate_flat({.as_level = true,
                                 .nodes = required(options.nodes, "--nodes"),
                                 .links_per_node = options.links_per_node.value_or(2),
                                 .heavy_tailed = true},
                                seed);
    const Column delay = graph.column("delay");  // in hundredths of a millisecond
    graph.columns.clear();
    assign(graph, UniformColumn{"bandwidth", 100, 2500, 100}, seed);
    graph.set_column(delay);
    // Inversely to the delay, a link of the mean length, 1.74 ms, costs the fixed model's 0.06.
    draw_column(graph, "cost", 4, Random(seed, "cost"), [&](Random&, LinkId link) {
        return model <= 2 ? 600 : 600 * 174 / std::max<std::int64_t>(delay.values[link], 1);
    });
    if (model == 5) assign(graph, UniformColumn{"energy", 1, 1000, 1}, seed);
    for (const bool is_end : {false, true}) {
        draw_column(graph, is_end ? "end" : "start", 0, Random(seed, "validity"), [&](Random& random, LinkId) {
            const std::int64_t one = throughout ? 0 : random.between(0, kFifteenDays);
            const std::int64_t other =
                throughout ? kFifteenDays : (one + random.between(1, kFifteenDays)) % (kFifteenDays + 1);
            return is_end ? std::max(one, other) : std::min(one, other);
        });
    }
    if (model == 1 || model == 4)
        graph.notes.emplace_back("in Models 1 and 4 requests have a delay limit: plan with --max delay=6.67");
    return graph;
}

}  // namespace paretopath::generate
