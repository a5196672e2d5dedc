#include "paretopath/study/retired_keys.h"

#include <algorithm>

#include "paretopath/base/error.h"
#include "paretopath/base/options/values.h"

namespace paretopath::study {
namespace {

// Names the strategy that searches the front of these criteria in parts, or `forward` if none can.
std::string_view strategy_for_split(const Request& request) {
    const auto adds_up = [](const Measure& measure) {
        const Kind kind = measure.kind.value_or(default_kind(measure.column));
        return kind == Kind::sum || kind == Kind::prod;
    };
    const std::vector<Measure>& criteria = request.own<ParetoOptions>().criteria;
    const std::ptrdiff_t sums = std::ranges::count_if(criteria, adds_up);
    if (sums > 0 && sums < std::ssize(criteria)) return "bands";
    return sums >= 2 ? "zones" : "forward";
}

}  // namespace

std::vector<OptionSpec> keys_of(const solve::Problem& problem) {
    std::vector<OptionSpec> keys = problem.all_options();
    if (problem.name == "pareto") keys.push_back({"split", OptionSpec::single, "WHEN", "", OptionSpec::neutral});
    return keys;
}

Options with_current_keys(const solve::Problem& problem, Options options) {
    if (!options.has("split")) return options;
    if (options.has("strategy")) fail("--strategy and --split exclude each other");
    const When split = a_when().read(options, "split", When::automatic);
    options.erase("split");
    if (split == When::automatic || options.has("sample-paths")) return options;  // that heuristic runs no strategy
    options.set("strategy", split == When::never ? "forward" : strategy_for_split(problem.read(options)));
    return options;
}

}  // namespace paretopath::study
