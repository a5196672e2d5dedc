// The table of graph models. Every graph depends on its options and seed alone, not on platform or threads.
#pragma once

#include "paretopath/generate/assign.h"
#include "paretopath/graph_options.h"

namespace paretopath::generate {

// A graph under construction, with numbered nodes.
struct Draft {
    NodeId nodes = 0;
    bool directed = false;
    std::vector<NodeId> tail, head;
    std::vector<double> x, y;

    void link(NodeId from, NodeId to) {
        tail.push_back(from);
        head.push_back(to);
    }
    double distance(NodeId a, NodeId b) const;
    Graph finish();
};

// Throws InputError if a graph would have more nodes or links than any can.
void require_within_limits(double nodes, double links);
// Throws InputError if a graph of this many links would be past the limits or the machine's free memory.
void require_room(double nodes, double links);

// A row of the table: one MODEL of `paretopath generate`.
struct GraphModel {
    std::string_view name, summary;
    std::string_view options;  // blank-separated; the others are refused
    Graph (*generate)(const GeneratorOptions&);
    std::uint32_t links_per_node = 2;  // unless the options say otherwise
};

std::span<const GraphModel> graph_models();

// These two give the names of a model's options, and its graph. `model` is a name in the table, or the path of a BRITE
// configuration file. Both throw InputError for any other text.
std::vector<std::string> options_taken_by(const std::string& model);
Graph generate(const std::string& model, const GeneratorOptions& options);

// The size of a graph, about. It may be past the limits.
struct GraphSize {
    double nodes = 0, links = 0;
};
// Returns the size that generate() would give, without drawing anything. It is 0 if the options state no nodes.
GraphSize expected_size(const std::string& model, const GeneratorOptions& options);
// Returns the links that each node adds in this model of the table.
std::uint32_t links_per_node(const std::string& model, const GeneratorOptions& options);
// Returns the text of a BRITE configuration file, which is empty for a model of the table.
std::string configuration_text(const std::string& model);

Graph generate_grid(const GeneratorOptions& options);
Graph generate_netmaker(const GeneratorOptions& options);
Graph generate_geometric(const GeneratorOptions& options);
Graph generate_rmat(const GeneratorOptions& options);
Graph generate_scale_free(const GeneratorOptions& options);
Graph generate_doubling(const GeneratorOptions& options);
Graph generate_barabasi(const GeneratorOptions& options);
Graph generate_waxman(const GeneratorOptions& options);
Graph generate_top_down(const GeneratorOptions& options);
Graph generate_services(const GeneratorOptions& options);
GraphSize size_of_brite_configuration(const std::string& path, const GeneratorOptions& options);
Graph generate_from_brite_configuration(const std::string& path, const GeneratorOptions& options);

}  // namespace paretopath::generate
