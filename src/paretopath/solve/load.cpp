#include "paretopath/solve/load.h"

#include "paretopath/generate/models.h"
#include "paretopath/graph/components.h"
#include "paretopath/io/graph_files.h"

namespace paretopath {
namespace {

// Rounding would merge names, or promise times and bandwidth that a service does not have.
bool may_round(const Graph& graph, const Column& column, const Options& options) {
    std::vector<std::string> kept{"id", "provider", "srlg", options.text("risks", "srlg")};
    if (graph.find_column("start") != nullptr && graph.find_column("end") != nullptr)
        kept.insert(kept.end(), {"start", "end", "bandwidth"});
    return std::ranges::none_of(kept, [&](const std::string& name) { return graph.find_column(name) == &column; });
}

}  // namespace

const std::vector<OptionSpec>& graph_options() {
    static const std::vector<OptionSpec> kSpecs = [] {
        std::vector<OptionSpec> specs(read_options().begin(), read_options().end());
        specs.insert(specs.end(),
                     {
                         {"largest-component", OptionSpec::flag, "", "keep only the largest connected component"},
                         {"split-links", OptionSpec::flag, "", "make undirected link i the arcs 2i and 2i + 1"},
                         {"assign", OptionSpec::repeated, "RECIPE",
                          "draw link values: NAME=uniform(LO,HI,STEP), backbone, correlated(COUNT,R,MAX) or "
                          "risks(LOAD,COUNT,MEAN)"},
                         {"seed", OptionSpec::single, "S", "the seed of --assign (default 1)"},
                         {"decimals", OptionSpec::single, "N", "round the links' values to N decimals"},
                     });
        return specs;
    }();
    return kSpecs;
}

Graph adjust_graph(Graph graph, const Options& options) {
    if (options.has("largest-component")) graph = largest_component(graph);
    if (options.has("split-links")) graph = split_links(graph);
    const std::uint64_t seed = options.count("seed", 0, std::numeric_limits<std::int64_t>::max(), 1);
    for (const std::string& recipe : options.all("assign")) assign(graph, recipe, seed);
    if (options.has("decimals")) {
        const auto decimals = static_cast<int>(options.count("decimals", 0, kMaxDecimals));
        for (Column& column : graph.columns) {
            if (may_round(graph, column, options)) column = column.with_decimals(decimals);
        }
    }
    return graph;
}

Graph generate_adjusted(const std::string& model, const Options& options) {
    Options own = options;
    own.erase("assign");
    own.erase("largest-component");
    return adjust_graph(generate(model, own), options);
}

Graph load_graph(std::span<const std::filesystem::path> paths, const Options& options) {
    return adjust_graph(read_graph(paths, options), options);
}

}  // namespace paretopath
