// The one table of problems and algorithms. The command line, the sweep, the benchmarks and the tests all read it.
#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "paretopath/base/options/description.h"
#include "paretopath/base/options/request.h"
#include "paretopath/model/query_model.h"
#include "paretopath/model/solver.h"

namespace paretopath::solve {

class ModelSearch;

// One value of a problem's --algorithm.
struct Algorithm {
    enum Guarantee { exact, heuristic };
    enum Hardware : unsigned {
        simd = 1,         // takes --isa
        threads = 2,      // may share one query among threads
        all_threads = 6,  // is meant to share one query among all threads; includes `threads`
    };

    std::string_view name, summary;
    Guarantee guarantee;
    FactoryFor<Request> make;
    // The options, separated by blanks, that this algorithm honours and some others do not. An option that any
    // algorithm lists here is refused for those that do not list it.
    std::string_view own_options = {};
    unsigned hardware = 0;

    bool uses(Hardware wanted) const { return (hardware & wanted) == wanted; }
};

// One command, such as `pareto`: its options, its algorithms, and the steps around a search that depend on the
// problem.
struct Problem {
    using OptionPairs = std::vector<std::pair<std::string_view, std::string_view>>;

    std::string_view name, summary, example;
    ProblemOptions defaults;
    Description<Request> options;       // its own, then those of every search
    OptionPairs exclusions = {};        // options that exclude each other
    OptionPairs needs = {};             // the first needs the second
    std::vector<Algorithm> algorithms;  // the first is `auto`
    bool many_targets = false;
    bool answers_in_pairs = false;
    std::string_view fields = {};  // blank-separated: what a path or pair may carry beside its values
    // Returns the criteria that the request asks for.
    std::vector<Measure> (*criteria)(const Graph&, const Request&);
    // Checks an answer, and returns how many of the first paths or pairs it checked before the budget ran out
    // (verify.h).
    std::size_t (*verify)(const Model&, const Request&, const Query&, const Answer&, Budget&);
    // Leaves the best of an answer that holds the paths or pairs of several searches, best first (merges.h).
    void (*merge)(const Model&, const Request&, const ExecutionContext&, Answer&);
    // May be null: applies the options that are about the whole answer, once nothing more will be merged into it.
    void (*finish)(ModelSearch&, const Request&, const Query&, Budget&, Answer&) = nullptr;
    // May be null: checks the model and derives its `problem_data`.
    void (*prepare)(Model&, const Request&) = nullptr;
    // May be null: brings the `problem_data` of a query's own model in line with it. Without it, that data
    // must not depend on the model's arcs and limits.
    void (*refit)(Model&, const Request&, QueryModel::Change) = nullptr;
    // May be null: reads the input if it is more than a graph.
    Graph (*load)(std::span<const std::filesystem::path>, const Request&) = nullptr;

    // The algorithm of this name, or the first one for "auto". Throws InputError for an unknown name.
    const Algorithm& algorithm(std::string_view wanted) const;
    std::vector<OptionSpec> all_options() const { return options.specs(); }

    // Reads and checks the request from the problem's options, run_options() and graph_options().
    Request read(const Options& given) const;
    // Throws InputError for a value that is out of range, and for options that conflict. An option counts as given if
    // its field is not at the default, or if it is among those `stated`.
    void check(const Request& request, const Options& stated = {}) const;
    // Throws InputError for an option, given in that sense, that the algorithm cannot honour.
    void check_honoured(const Algorithm& chosen, const Request& request, const Options& stated = {}) const;
};

// A problem's own options, followed by those of every search.
Description<Request> with_search_options(const Description<Request>& own);
template <class Own>
Description<Request> options_of(const Description<Own>& own) {
    return with_search_options(Description<Request>{}.with(
        own, [](auto& request) -> auto& { return std::get<Own>(request.problem); }));
}

// Adapts a function whose second argument is one problem's options, so that it takes the whole Request there and fits
// the table.
template <auto Function>
struct ByRequest;
template <class Result, class First, class Own, class... Rest, Result (*Function)(First, const Own&, Rest...)>
struct ByRequest<Function> {
    static Result call(First first, const Request& request, Rest... rest) {
        return Function(first, request.own<Own>(), rest...);
    }
};
template <auto Function>
inline constexpr auto by_request = &ByRequest<Function>::call;

// Returns the listed criteria. Throws InputError, which names the graph's columns, if the list is empty.
std::vector<Measure> require_listed(const Graph& graph, const std::vector<Measure>& criteria);
template <class Own>
std::vector<Measure> listed_criteria(const Graph& graph, const Request& request) {
    return require_listed(graph, request.own<Own>().criteria);
}

Problem pareto_problem();
Problem ranked_problem();
Problem disjoint_problem();
Problem constrained_problem();
Problem protect_problem();
Problem plan_problem();

const std::vector<Problem>& problems();
const Problem& find_problem(std::string_view name);
const Problem& problem_for(const ProblemOptions& options);

}  // namespace paretopath::solve
