#include "paretopath/generate/models.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include "paretopath/base/error.h"
#include "paretopath/base/machine.h"
#include "paretopath/base/text.h"

namespace paretopath {

double Draft::distance(NodeId a, NodeId b) const {
    return std::sqrt((x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b]));
}

Graph Draft::finish() {
    return {.file = "the generated graph",
            .directed = directed,
            .nodes = {.count = nodes, .x = std::move(x), .y = std::move(y)},
            .tail = std::move(tail),
            .head = std::move(head)};
}

void require_room(double nodes, double links) {
    if (nodes > kMaxNodes || links > kMaxLinks)
        fail("{:.0f} nodes and {:.0f} links are past the limit of {}", nodes, links, kMaxLinks);
    const double bytes = 24 * nodes + 48 * links;
    if (bytes > 1e8 && bytes > static_cast<double>(available_memory()))
        fail("{:.0f} links need about {:.1f} GB, which is more than is free", links, bytes / 1e9);
}

std::span<const OptionSpec> generator_options() {
    static constexpr auto kSpecs = std::to_array<OptionSpec>({
        {"nodes", OptionSpec::single, "N", "how many nodes"},
        {"seed", OptionSpec::single, "S", "the seed (default 1)"},
        {"links-per-node", OptionSpec::single, "M",
         "links that each node adds (default 2; netmaker 6, geometric 4, rmat 8)"},
        {"criteria", OptionSpec::single, "K", "add the columns c1 to cK (default 3 where a model has no others)"},
        {"correlation", OptionSpec::single, "R", "between each two of them, from -1/(K-1) to 1 (default 0)"},
        {"max-cost", OptionSpec::single, "C", "they run from 1 to C (default 10)"},
        {"level", OptionSpec::single, "LEVEL", "router (default) or as"},
        {"placement", OptionSpec::single, "HOW", "random (default) or heavy-tailed"},
        {"plane", OptionSpec::single, "KM", "the side of the plane (default 1000)"},
        {"square", OptionSpec::single, "KM", "the side of the squares of heavy-tailed placement (default: a tenth)"},
        {"bandwidth", OptionSpec::single, "HOW", "uniform (default), constant, heavy-tailed or exponential"},
        {"bandwidth-min", OptionSpec::single, "B", "default 10; the constant, or the exponential's mean"},
        {"bandwidth-max", OptionSpec::single, "B", "default 1024"},
        {"beta", OptionSpec::single, "B", "Waxman's reach, as a share of the plane's diagonal (default 0.2)"},
        {"growth", OptionSpec::single, "HOW", "incremental (default) or all"},
        {"domains", OptionSpec::single, "N", "autonomous systems, which share the nodes equally (default 10)"},
        {"as-model", OptionSpec::single, "MODEL", "barabasi (default) or waxman"},
        {"router-model", OptionSpec::single, "MODEL", "waxman (default) or barabasi"},
        {"width", OptionSpec::single, "W", "columns of the grid (default: a square)"},
        {"locality", OptionSpec::single, "I", "how far along the node order an arc may reach (default 20)"},
        {"graph-model", OptionSpec::single, "M",
         "of services: 1 (default) and 2 at a fixed cost, 3 and 4 dearer when faster, 5 with energy too"},
        {"validity", OptionSpec::single, "HOW", "of services: throughout 15 days (default), or random within them"},
        {"stages", OptionSpec::single, "K", "stages, for a front of 2^K paths"},
    });
    return kSpecs;
}

std::span<const GraphModel> graph_models() {
#define BRITE_OPTIONS "nodes links-per-node placement plane square bandwidth bandwidth-min bandwidth-max "
    static constexpr auto kModels = std::to_array<GraphModel>({
        {"barabasi", "BRITE's Barabási-Albert model: preferential attachment", BRITE_OPTIONS "level",
         generate_barabasi},
        {"waxman", "BRITE's Waxman model: near nodes are likelier neighbours", BRITE_OPTIONS "level beta growth",
         generate_waxman},
        {"top-down", "BRITE's hierarchy: a graph of routers in each node of an AS graph",
         BRITE_OPTIONS "beta growth domains as-model router-model", generate_top_down},
        {"services", "path services on an AS-level Barabási graph (Bhat et al.)",
         "nodes links-per-node graph-model validity", generate_services},
        {"grid", "a rectangular grid", "nodes width", generate_grid},
        {"netmaker", "a random cycle through all nodes, and short arcs", "nodes links-per-node locality",
         generate_netmaker},
        {"geometric", "random points, linked within a radius", "nodes links-per-node", generate_geometric},
        {"rmat", "the recursive matrix model, with Graph500's weights", "nodes links-per-node", generate_rmat},
        {"doubling", "a chain whose front doubles with each stage", "stages", generate_doubling},
    });
#undef BRITE_OPTIONS
    return kModels;
}

Graph generate(const std::string& model, const Options& options) {
    const auto found = std::ranges::find(graph_models(), lower(model), &GraphModel::name);
    const bool from_file = found == graph_models().end();
    if (std::error_code absent; from_file && !std::filesystem::exists(model, absent)) {
        std::vector<std::string> names;
        for (const GraphModel& known : graph_models()) names.emplace_back(known.name);
        fail("{} is neither a BRITE configuration file nor a model; there are {}", quote(model), join(names, ", "));
    }
    std::vector<OptionSpec> allowed;
    const auto names = split(fmt::format("seed {} {}", model == "doubling" ? "" : "criteria correlation max-cost",
                                         from_file ? "nodes" : found->options),
                             " ");
    std::ranges::copy_if(generator_options(), std::back_inserter(allowed),
                         [&](const OptionSpec& spec) { return std::ranges::count(names, spec.name) > 0; });
    options.require_known(allowed, fmt::format("the model {}", printable(model)));

    const std::uint64_t seed = options.count("seed", 0, std::numeric_limits<std::int64_t>::max(), 1);
    const std::uint64_t criteria = options.count("criteria", 1, 16, 3);
    const double correlation = options.number("correlation", -1, 1, 0);
    const auto highest = static_cast<std::int64_t>(options.count("max-cost", 1, 1'000'000'000'000, 10));
    Graph graph = from_file ? generate_from_brite_configuration(model, options, seed) : found->generate(options, seed);
    if (graph.columns.empty() || options.has("criteria") || options.has("correlation") || options.has("max-cost")) {
        assign_correlated(graph, criteria, correlation, highest, seed);
    }
    return graph;
}

}  // namespace paretopath
