// The table of graph models. Every graph depends on its options and seed alone, not on platform or threads.
#pragma once

#include "paretopath/base/options.h"
#include "paretopath/generate/assign.h"

namespace paretopath {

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

struct GraphModel {
    std::string_view name, summary;
    std::string_view options;  // blank-separated; the others are refused
    Graph (*generate)(const Options&, std::uint64_t seed);
};

std::span<const GraphModel> graph_models();
std::span<const OptionSpec> generator_options();

// `model` is a name in the table, or the path of a BRITE configuration file.
Graph generate(const std::string& model, const Options& options);

Graph generate_grid(const Options& options, std::uint64_t seed);
Graph generate_netmaker(const Options& options, std::uint64_t seed);
Graph generate_geometric(const Options& options, std::uint64_t seed);
Graph generate_rmat(const Options& options, std::uint64_t seed);
Graph generate_doubling(const Options& options, std::uint64_t seed);
Graph generate_barabasi(const Options& options, std::uint64_t seed);
Graph generate_waxman(const Options& options, std::uint64_t seed);
Graph generate_top_down(const Options& options, std::uint64_t seed);
Graph generate_services(const Options& options, std::uint64_t seed);
Graph generate_from_brite_configuration(const std::string& path, const Options& options, std::uint64_t seed);

}  // namespace paretopath
