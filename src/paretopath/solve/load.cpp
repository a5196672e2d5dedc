#include "paretopath/solve/load.h"

#include "paretopath/base/text.h"
#include "paretopath/generate/assign.h"
#include "paretopath/graph/components.h"
#include "paretopath/io/graph_files.h"
#include "paretopath/io/written_cells.h"
#include "paretopath/market/planning.h"
#include "paretopath/solve/options/common_options.h"

namespace paretopath::solve {
namespace {

// Whether --decimals applies to a column. It does not to names, which rounding would merge in a written file. Nor does
// it to the times and bandwidths of services, where it would promise what a service does not have.
bool may_round(const Graph& graph, const Column& column) {
    const auto is = [&](std::string_view name) { return graph.find_column(name) == &column; };
    const bool of_services = graph.find_column("start") != nullptr && graph.find_column("end") != nullptr;
    return !io::is_read_as_names(column) && !(of_services && (is("start") || is("end") || is("bandwidth")));
}

}  // namespace

Graph adjust_graph(Graph graph, const GraphOptions& options) {
    if (options.largest_component) graph = largest_component(graph);
    if (options.split_links) graph = generate::split_links(graph);
    for (const Recipe& recipe : options.assign) generate::assign(graph, recipe, options.seed);
    if (options.decimals) {
        for (Column& column : graph.columns)
            column = column.with_decimals(may_round(graph, column) ? *options.decimals : Column::kFinest);
    }
    return graph;
}

Graph load_graph(std::span<const std::filesystem::path> paths, const GraphOptions& options) {
    return adjust_graph(io::read_graph(paths, options), options);
}

Graph load_market(market::Market& market, const Request& request) {
    constexpr std::string_view kAlsoForMarkets = "encoding largest-component seed decimals";
    for (const Option<GraphOptions>& option : graph_options().options) {
        if (option.is_set(request.graph) && !is_one_of(option.spec.name, kAlsoForMarkets))
            fail("{}: {} is for a table of services, not for a market", market.name(), dashed(option.spec.name));
    }
    return market::market_graph(market, request);
}

Graph load_services(std::span<const std::filesystem::path> paths, const Request& request) {
    if (paths.size() != 1 || !market::is_database(paths[0])) return io::read_graph(paths, request.graph);
    market::Market market(paths[0], market::Market::read);
    return load_market(market, request);
}

}  // namespace paretopath::solve
