// The descriptions of the options that every problem has, and of those of graphs.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "paretopath/base/options/description.h"
#include "paretopath/graph/graph.h"
#include "paretopath/graph_options.h"
#include "paretopath/options.h"

namespace paretopath::solve {

// "NAME" or "NAME:KIND". For a list, the message says that the option takes `wanted`, and ends with `advice`.
ValueKind<Measure> a_measure();
ValueKind<std::vector<Measure>> measures();

// Which paths count and what they cost: limits, links and nodes to leave out, and values on nodes.
const Description<SearchOptions>& limit_options();
// Those, and then the budgets and checks.
const Description<SearchOptions>& search_options();
// --algorithm, --threads and --parallel, for which studies and benchmarks have keys of their own.
const Description<SearchOptions>& run_options();

const Description<GraphOptions>& read_options();
// Those of reading, then those of adjust_graph().
const Description<GraphOptions>& graph_options();

const Description<GeneratorOptions>& generator_options();
// Both throw InputError for an unknown model, and for an option that the model does not take.
GeneratorOptions read_generator_options(const std::string& model, const Options& given);
void check_generator_options(const std::string& model, const GeneratorOptions& options);
// Takes generator_options(), and --assign and --largest-component for afterwards.
Graph generate_adjusted(const std::string& model, const Options& given);

}  // namespace paretopath::solve
