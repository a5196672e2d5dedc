#include "paretopath/solve/load.h"

#include <algorithm>

#include "paretopath/generate/assign.h"
#include "paretopath/graph/components.h"
#include "paretopath/io/graph_files.h"

namespace paretopath::solve {
namespace {

// Rounding would merge names, or promise times and bandwidth that a service does not have.
bool may_round(const Graph& graph, const Column& column, std::string_view risks) {
    std::vector<std::string> kept{"id", "provider", "srlg", std::string(risks)};
    if (graph.find_column("start") != nullptr && graph.find_column("end") != nullptr)
        kept.insert(kept.end(), {"start", "end", "bandwidth"});
    return std::ranges::none_of(kept, [&](const std::string& name) { return graph.find_column(name) == &column; });
}

}  // namespace

Graph adjust_graph(Graph graph, const GraphOptions& options, std::string_view risks) {
    if (options.largest_component) graph = largest_component(graph);
    if (options.split_links) graph = generate::split_links(graph);
    for (const Recipe& recipe : options.assign) generate::assign(graph, recipe, options.seed);
    if (options.decimals) {
        for (Column& column : graph.columns) {
            if (may_round(graph, column, risks)) column = column.with_decimals(*options.decimals);
        }
    }
    return graph;
}

Graph load_graph(std::span<const std::filesystem::path> paths, const GraphOptions& options) {
    return adjust_graph(io::read_graph(paths, options), options);
}

}  // namespace paretopath::solve
