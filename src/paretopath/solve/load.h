// From files to the graph that the user means.
#pragma once

#include <filesystem>
#include <span>

#include "paretopath/base/options/request.h"
#include "paretopath/graph/graph.h"
#include "paretopath/market/market.h"

namespace paretopath::solve {

// Applies --largest-component, --split-links, --assign and --decimals, in that order.
Graph adjust_graph(Graph graph, const GraphOptions& options);
// Reads the files as one graph, and adjusts it.
Graph load_graph(std::span<const std::filesystem::path> paths, const GraphOptions& options);

// Reads the services of an open market. Throws InputError for an option that only a table can honour.
Graph load_market(market::Market& market, const Request& request);
// Reads the input of `plan`, which is a market or a table of services.
Graph load_services(std::span<const std::filesystem::path> paths, const Request& request);

}  // namespace paretopath::solve
