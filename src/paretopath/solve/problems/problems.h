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

struct Algorithm {
    enum Guarantee { exact, heuristic };
    enum Hardware : unsigned {
        simd = 1,         // takes --isa
        threads = 2,      // may share one query among threads
        all_threads = 6,  // makes sense only so
    };

    std::string_view name, summary;
    Guarantee guarantee;
    FactoryFor<Request> make;
    // Blank-separated. An option that some algorithms list here is refused for the others.
    std::string_view own_options = {};
    unsigned hardware = 0;

    bool uses(Hardware wanted) const { return (hardware & wanted) == wanted; }
};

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
    std::vector<Measure> (*criteria)(const Graph&, const Request&);
    // Returns how many of the first paths or pairs it checked before the budget ran out (verify.h).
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

    // Throws InputError for an unknown name.
    const Algorithm& algorithm(std::string_view wanted) const;
    std::vector<OptionSpec> all_options() const { return options.specs(); }

    // The request that these options, run_options() and graph_options() make up, checked.
    Request read(const Options& given) const;
    // Both throw InputError: for a value out of range or a conflict, and for an option that the algorithm cannot
    // honour. An option counts if its field is not at the default, or if it is among those `stated`.
    void check(const Request& request, const Options& stated = {}) const;
    void check_honoured(const Algorithm& chosen, const Request& request, const Options& stated = {}) const;
};

// A problem's own options, followed by those of every search.
Description<Request> with_search_options(const Description<Request>& own);
template <class Own>
Description<Request> options_of(const Description<Own>& own) {
    return with_search_options(Description<Request>{}.with(
        own, [](auto& request) -> auto& { return std::get<Own>(request.problem); }));
}

// For the table: makes a function whose second argument is one problem's options take the whole request there.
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

// The criteria as they are listed. Throws InputError, with the graph's columns, if there is none.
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
