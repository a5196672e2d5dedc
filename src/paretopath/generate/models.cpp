#include "paretopath/generate/models.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include "paretopath/base/error.h"
#include "paretopath/base/system/machine.h"
#include "paretopath/base/text.h"
#include "paretopath/generate/scale_free.h"
#include "paretopath/io/source.h"

namespace paretopath::generate {
namespace {

// Null for a BRITE configuration file.
const GraphModel* find_model(const std::string& model) {
    std::vector<std::string> names;
    for (const GraphModel& known : graph_models()) {
        if (same_word(known.name, model)) return &known;
        names.emplace_back(known.name);
    }
    if (std::error_code absent; std::filesystem::exists(model, absent)) return nullptr;
    fail("{} is neither a BRITE configuration file nor a model; there are {}", quote(model), join(names, ", "));
}

}  // namespace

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

void require_within_limits(double nodes, double links) {
    if (nodes > kMaxNodes || links > kMaxLinks)
        fail("{:.0f} nodes and {:.0f} links are past the limit of {}", nodes, links, kMaxLinks);
}

void require_room(double nodes, double links) {
    require_within_limits(nodes, links);
    const double bytes = 24 * nodes + 48 * links;
    if (bytes > 1e8 && bytes > static_cast<double>(available_memory()))
        fail("{:.0f} links need about {:.1f} GB, which is more than is free", links, bytes / 1e9);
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
         generate_netmaker, 6},
        {"geometric", "random points, linked within a radius", "nodes links-per-node", generate_geometric, 4},
        {"rmat", "the recursive matrix model, with Graph500's weights", "nodes links-per-node", generate_rmat, 8},
        {ScaleFree::kName, "preferential attachment that any rank can draw a part of", "nodes links-per-node",
         generate_scale_free},
        {"doubling", "a chain whose front doubles with each stage", "stages", generate_doubling},
    });
#undef BRITE_OPTIONS
    return kModels;
}

std::vector<std::string> options_taken_by(const std::string& model) {
    const GraphModel* found = find_model(model);
    return split(fmt::format("seed {} {}", model == "doubling" ? "" : "criteria correlation max-cost",
                             found == nullptr ? "nodes" : found->options),
                 " ");
}

std::uint32_t links_per_node(const std::string& model, const GeneratorOptions& options) {
    return options.links_per_node.value_or(find_model(model)->links_per_node);
}

GraphSize expected_size(const std::string& model, const GeneratorOptions& options) {
    if (find_model(model) == nullptr) return size_of_brite_configuration(model, options);
    const double nodes = options.nodes.value_or(0);
    return {nodes, nodes * links_per_node(model, options)};
}

std::string configuration_text(const std::string& model) {
    return find_model(model) == nullptr ? std::string(io::open_source(model).text) : "";
}

Graph generate(const std::string& model, const GeneratorOptions& options) {
    const GraphModel* found = find_model(model);
    Graph graph = found == nullptr ? generate_from_brite_configuration(model, options) : found->generate(options);
    if (graph.columns.empty() || options.criteria || options.correlation || options.max_cost) {
        assign(graph,
               CorrelatedColumns{options.criteria.value_or(3), options.correlation.value_or(0),
                                 options.max_cost.value_or(10)},
               options.seed);
    }
    return graph;
}

}  // namespace paretopath::generate
