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

// The value "NAME" or "NAME:KIND", and a list of such values with commas between them.
ValueKind<Measure> a_measure();
ValueKind<std::vector<Measure>> measures();

// The options that say which paths count and what they cost: limits, links and nodes to leave out, and values on
// nodes.
const Description<SearchOptions>& limit_options();
// The limit_options(), followed by the budgets and checks.
const Description<SearchOptions>& search_options();
// --algorithm, --threads and --parallel, for which studies and benchmarks have keys of their own.
const Description<SearchOptions>& run_options();

// The options that say how to read a graph's file.
const Description<GraphOptions>& read_options();
// The read_options(), followed by the options of adjust_graph().
const Description<GraphOptions>& graph_options();

const Description<GeneratorOptions>& generator_options();
// These two read or check the options for one graph model. Both throw InputError for an unknown model, and for an
// option that the model does not take.
GeneratorOptions read_generator_options(const std::string& model, const Options& given);
void check_generator_options(const std::string& model, const GeneratorOptions& options);
// Generates a graph from generator_options(), and then applies --assign and --largest-component.
Graph generate_adjusted(const std::string& model, const Options& given);

}  // namespace paretopath::solve
