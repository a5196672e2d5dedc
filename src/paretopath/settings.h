// Options as text, for a program that takes them from its user and searches with typed.h.
//
// Names and values are those of the command line, without the dashes. Everything throws InputError for bad input.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "paretopath/typed.h"

namespace paretopath::typed {

// Such as {{"criteria", "delay,cost"}, {"max", "delay=20"}, {"ties", ""}}. A name may repeat; a flag's value is empty.
using Settings = std::vector<std::pair<std::string, std::string>>;

// The two structs that a Search takes.
struct ParsedSearch {
    ProblemOptions problem;
    SearchOptions options;
};

// Parses the settings of a problem such as "pareto": its own, and those of every search.
ParsedSearch parse_search(const std::string& problem, const Settings& settings);
// Parses the settings of `paretopath info`.
GraphOptions parse_graph_options(const Settings& settings);
// Makes a query from one source or more. The settings `max` and `min` are limits for this query alone.
Endpoints parse_endpoints(const std::vector<NodeIndex>& sources, const std::vector<NodeIndex>& targets,
                          const Settings& limits = {});
// Parses a number from 0, exactly. A message names `column`.
Decimal parse_column_value(std::string_view text, std::string_view column);
// Generates a graph by the settings of `paretopath generate`.
Topology generate_topology(const std::string& model, const Settings& settings);

// An option, as --help describes it.
struct OptionHelp {
    std::string_view name;
    bool repeats = false;
    std::string_view placeholder, help;  // a flag has no placeholder
};

// An algorithm, or a model of graphs.
struct ChoiceHelp {
    std::string_view name, summary;
};

std::vector<std::string_view> problem_names();
// Lists the options of a job. That is a problem's name, "read", "generate", or "adjust" for Topology::adjusted.
std::vector<OptionHelp> describe_options(const std::string& job);
// Lists the algorithms of a problem, or the models of "generate". Other jobs have none.
std::vector<ChoiceHelp> describe_choices(const std::string& job);

}  // namespace paretopath::typed
