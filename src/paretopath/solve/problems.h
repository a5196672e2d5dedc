// The one table of problems and algorithms. The command line, the sweep, the benchmarks and the tests all read it.
#pragma once

#include <filesystem>

#include "paretopath/search/solver.h"

namespace paretopath {

struct Algorithm {
    enum Guarantee { exact, heuristic };
    enum Hardware : unsigned {
        simd = 1,         // takes --isa
        threads = 2,      // may share one query among threads
        all_threads = 6,  // makes sense only so
    };

    std::string_view name, summary;
    Guarantee guarantee;
    SolverFactory make;
    // Blank-separated. An option that some algorithms list here is refused for the others.
    std::string_view own_options = {};
    unsigned hardware = 0;

    bool uses(Hardware wanted) const { return (hardware & wanted) == wanted; }
};

struct Problem {
    std::string_view name, summary, example;
    std::vector<OptionSpec> options;    // beside those of every search
    std::vector<Algorithm> algorithms;  // the first is `auto`
    bool many_targets = false;
    bool answers_in_pairs = false;
    std::string_view fields = {};  // blank-separated: what a path or pair may carry beside its values
    // The criteria, as a list such as "delay,cost".
    std::string (*criteria)(const Graph&, const Options&);
    // Throws CheckFailed. Shares no code with the algorithms.
    void (*verify)(const Model&, const Options&, const Query&, const Answer&);
    // May be null: checks the model and derives its `problem_data`.
    void (*prepare)(Model&, const Options&) = nullptr;
    // May be null: reads the input if it is more than a graph.
    Graph (*load)(std::span<const std::filesystem::path>, const Options&) = nullptr;

    // Throws InputError for an unknown name.
    const Algorithm& algorithm(std::string_view wanted) const;
    // Those of every search, then the problem's own.
    std::vector<OptionSpec> all_options() const;
    // Throws InputError for an option that the algorithm cannot honour.
    void check_options(const Algorithm& chosen, const Options& given) const;
};

Problem constrained_problem();
Problem protect_problem();
Problem plan_problem();

const std::vector<Problem>& problems();
const Problem& find_problem(std::string_view name);

}  // namespace paretopath
