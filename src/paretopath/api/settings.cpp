#include "paretopath/settings.h"

#include <algorithm>

#include "paretopath/api/state.h"
#include "paretopath/base/decimal.h"
#include "paretopath/base/error.h"
#include "paretopath/generate/models.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/problems/problems.h"

namespace paretopath::typed {
namespace {

Options options_from(const Settings& settings) {
    Options options;
    for (const auto& [name, value] : settings) options.add(name, value);
    return options;
}

std::vector<OptionSpec> joined(std::vector<OptionSpec> first, const std::vector<OptionSpec>& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

std::vector<OptionSpec> specs_of(const std::string& job) {
    const Description<GraphOptions>& of_graphs = solve::graph_options();
    if (job == "read") return of_graphs.specs();
    if (job == "adjust") return adjusting_specs();
    if (job != "generate") return joined(solve::find_problem(job).all_options(), solve::run_options().specs());
    return joined(solve::generator_options().specs(), {of_graphs.spec("largest-component"), of_graphs.spec("assign")});
}

}  // namespace

Options options_among(const std::vector<OptionSpec>& known, const Settings& settings, std::string_view owner) {
    Options options = options_from(settings);
    options.require_known(known, owner);
    return options;
}

Request request_of(const std::string& problem, const Settings& settings, std::vector<OptionSpec> further) {
    const solve::Problem& found = solve::find_problem(problem);
    const Options options = options_among(joined(std::move(further), found.all_options()), settings, found.name);
    Request request = found.read(options);
    found.check_honoured(found.algorithm(request.search.algorithm), request, options);
    return request;
}

std::vector<OptionSpec> adjusting_specs() {
    std::vector<OptionSpec> specs = solve::graph_options().specs();
    const std::vector<OptionSpec> of_files = solve::read_options().specs();
    std::erase_if(specs, [&](const OptionSpec& s) { return std::ranges::count(of_files, s.name, &OptionSpec::name); });
    return specs;
}

ParsedSearch parse_search(const std::string& problem, const Settings& settings) {
    Request request = request_of(problem, settings, solve::run_options().specs());
    return {std::move(request.problem), std::move(request.search)};
}

GraphOptions parse_graph_options(const Settings& settings) {
    return solve::graph_options().read(options_among(solve::graph_options().specs(), settings, "reading a topology"));
}

Endpoints parse_endpoints(const std::vector<NodeIndex>& sources, const std::vector<NodeIndex>& targets,
                          const Settings& limits) {
    if (sources.empty()) fail("the query: a source is missing");
    Endpoints query{sources[0], targets, {sources.begin() + 1, sources.end()}};
    if (limits.empty()) return query;
    const auto& known = solve::limit_options();
    SearchOptions own = known.read(options_among({known.spec("max"), known.spec("min")}, limits, "a query"));
    query.max = std::move(own.max);
    query.min = std::move(own.min);
    return query;
}

Decimal parse_column_value(std::string_view text, std::string_view column) { return parse_non_negative(text, column); }

Topology generate_topology(const std::string& model, const Settings& settings) {
    return topology_of(solve::generate_adjusted(model, options_from(settings)));
}

std::vector<std::string_view> problem_names() {
    std::vector<std::string_view> names;
    for (const solve::Problem& problem : solve::problems()) names.push_back(problem.name);
    return names;
}

std::vector<OptionHelp> describe_options(const std::string& job) {
    std::vector<OptionHelp> rows;
    for (const OptionSpec& spec : specs_of(job))
        rows.push_back({spec.name, spec.arity == OptionSpec::repeated, spec.placeholder, spec.help});
    return rows;
}

std::vector<ChoiceHelp> describe_choices(const std::string& job) {
    std::vector<ChoiceHelp> rows;
    const auto add = [&](const auto& choices) {
        for (const auto& choice : choices) rows.push_back({choice.name, choice.summary});
    };
    if (job == "generate") add(generate::graph_models());
    for (const solve::Problem& problem : solve::problems()) {
        if (problem.name == job) add(problem.algorithms);
    }
    return rows;
}

}  // namespace paretopath::typed
