// The library's descriptions of options, from which Python derives its keywords.
#include <algorithm>

#include "paretopath/generate/models.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/problems/problems.h"
#include "python/binding/binding.h"

namespace paretopath::python {
namespace {

std::vector<OptionSpec> joined(std::vector<OptionSpec> first, const std::vector<OptionSpec>& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

nb::list described_options(const std::string& job) {
    nb::list rows;
    for (const OptionSpec& spec : options_of(job))
        rows.append(nb::make_tuple(spec.name, spec.arity == OptionSpec::repeated, spec.placeholder, spec.help));
    return rows;
}

// The algorithms of a search, or the models of "generate".
nb::list described_choices(const std::string& job) {
    nb::list rows;
    const auto add = [&](const auto& choices) {
        for (const auto& choice : choices) rows.append(nb::make_tuple(choice.name, choice.summary));
    };
    if (job == "generate") add(generate::graph_models());
    for (const solve::Problem& problem : solve::problems()) {
        if (problem.name == job) add(problem.algorithms);
    }
    return rows;
}

}  // namespace

std::vector<OptionSpec> options_of(const std::string& job) {
    const Description<GraphOptions>& of_graphs = solve::graph_options();
    if (job == "read") return of_graphs.specs();
    if (job == "generate")
        return joined(solve::generator_options().specs(),
                      {of_graphs.spec("largest-component"), of_graphs.spec("assign")});
    if (job == "adjust") {
        std::vector<OptionSpec> specs = of_graphs.specs();
        const std::vector<OptionSpec> of_reading = solve::read_options().specs();
        std::erase_if(specs,
                      [&](const OptionSpec& s) { return std::ranges::count(of_reading, s.name, &OptionSpec::name); });
        return specs;
    }
    return joined(solve::find_problem(job).all_options(), solve::run_options().specs());
}

Options options_for(const std::string& job, const Settings& settings) {
    Options options;
    for (const auto& [name, value] : settings) options.add(name, value);
    options.require_known(options_of(job), job);
    return options;
}

Request request_for(const std::string& problem, const Settings& settings) {
    const solve::Problem& found = solve::find_problem(problem);
    const Options options = options_for(problem, settings);
    Request request = found.read(options);
    found.check_honoured(found.algorithm(request.search.algorithm), request, options);
    return request;
}

void bind_options(nb::module_& module) {
    module.def("options", described_options).def("choices", described_choices).def("problems", [] {
        std::vector<std::string_view> names;
        for (const solve::Problem& problem : solve::problems()) names.push_back(problem.name);
        return names;
    });
}

}  // namespace paretopath::python
