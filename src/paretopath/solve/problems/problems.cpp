#include "paretopath/solve/problems/problems.h"

#include <algorithm>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/solve/options/common_options.h"

namespace paretopath::solve {
namespace {

template <class Entry>
const Entry& find_named(const std::vector<Entry>& entries, std::string_view name, std::string_view what) {
    std::vector<std::string> names;
    for (const Entry& entry : entries) {
        if (same_word(entry.name, name)) return entry;
        names.emplace_back(entry.name);
    }
    fail("there is no {} {}, only {}", what, quote(name), join(names, ", "));
}

}  // namespace

const std::vector<Problem>& problems() {
    static const std::vector<Problem> kProblems{pareto_problem(),      ranked_problem(),  disjoint_problem(),
                                                constrained_problem(), protect_problem(), plan_problem()};
    return kProblems;
}

const Problem& find_problem(std::string_view name) { return find_named(problems(), name, "problem"); }

const Problem& problem_for(const ProblemOptions& options) {
    return *std::ranges::find_if(problems(), [&](const Problem& p) { return p.defaults.index() == options.index(); });
}

Description<Request> with_search_options(const Description<Request>& own) {
    return own.with(search_options(), &Request::search);
}

std::vector<Measure> require_listed(const Graph& graph, const std::vector<Measure>& criteria) {
    if (!criteria.empty()) return criteria;
    std::vector<std::string> names{"hops"};
    for (const Column& column : graph.columns) {
        if (column.text.empty()) names.push_back(printable(column.name));
    }
    fail("--criteria is required; {} offers {}", graph.file, join(names, ", "));
}

const Algorithm& Problem::algorithm(std::string_view wanted) const {
    return same_word(wanted, "auto") ? algorithms.front()
                                     : find_named(algorithms, wanted, fmt::format("{} algorithm", name));
}

Request Problem::read(const Options& given) const {
    Request request = options.read(given, {defaults, run_options().read(given), graph_options().read(given)});
    check(request, given);
    return request;
}

void Problem::check(const Request& request, const Options& stated) const {
    options.check(request);
    run_options().check(request.search);
    graph_options().check(request.graph);
    const Options given = options.set_in(request, stated);
    for (const auto& [one, other] : exclusions) {
        if (given.has(one) && given.has(other)) fail("{} and {} exclude each other", dashed(one), dashed(other));
    }
    for (const auto& [one, other] : needs) {
        if (given.has(one) && !given.has(other)) fail("{} needs {}", dashed(one), dashed(other));
    }
}

void Problem::check_honoured(const Algorithm& chosen, const Request& request, const Options& stated) const {
    const Options given = options.set_in(request, stated);
    if (request.search.isa && !chosen.uses(Algorithm::simd))
        fail("the algorithm {} has no SIMD kernel for --isa", chosen.name);
    if (request.search.parallel == SearchOptions::Parallel::search && !chosen.uses(Algorithm::threads))
        fail("the algorithm {} cannot honour --parallel search: it has one thread a query", chosen.name);
    for (const auto& setting : given.values()) {
        const auto lists = [&](const Algorithm& a) { return is_one_of(setting.first, a.own_options); };
        const auto owner = std::ranges::find_if(algorithms, lists);
        if (owner != algorithms.end() && !lists(chosen))
            fail("the algorithm {} cannot honour {}; {} can", chosen.name, dashed(setting.first), owner->name);
    }
}

}  // namespace paretopath::solve
