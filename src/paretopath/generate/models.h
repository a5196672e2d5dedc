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

// Throws InputError if a graph of this many links would be past the limits or the machine's memory.
void require_room(double nodes, double links);

// A row of the table: one MODEL of `paretopath generate`.
struct GraphModel {
    std::string_view name, summary;
    std::string_view options;  // blank-separated; the others are refused
    Graph (*generate)(const GeneratorOptions&);
};

std::span<const GraphModel> graph_models();

// These two give the names of a model's options, and its graph. `model` is a name in the table, or the path of a BRITE
// configuration file. Both throw InputError for any other text.
std::vector<std::string> options_taken_by(const std::string& model);
Graph generate(const std::string& model, const GeneratorOptions& options);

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
Graph generate_from_brite_configuration(const std::string& path, const GeneratorOptions& options);

}  // namespace paretopath::generate
