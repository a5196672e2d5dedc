// The label-setting core of `astar`: one search under fixed lower bounds.
//
// Method     Labels carry f = g + h, less the source's h, and leave the queue in order of one leading dimension.
// Invariant  h is consistent, so whatever is already in a front, at a node or at the goal, is no worse in that
//            dimension than any label still to come. Dominance checks leave it out.
// Ties       Labels of equal lead may be settled in any order. One may then be expanded before its dominator, which
//            wastes a little work and no correctness, and the caller filters the solutions once more. This is also
//            what lets threads share a search: they work through one key together and meet before the next.
// Source     Pulido, Mandow, Pérez de la Cruz, "Dimensionality reduction in multiobjective shortest path search"
//            (Computers & OR 64, 2015), for leaving out the first dimension.
#pragma once

#include "paretopath/pareto/check_trace.h"
#include "paretopath/search/lower_bounds.h"
#include "paretopath/search/solver.h"

namespace paretopath::pareto {

struct SearchTask {
    const Network* network = nullptr;
    Query query;                   // without targets: a front for every node
    std::uint32_t objectives = 0;  // the dimensions after these only have to meet their limits
    Costs limits;
    std::uint32_t lead = 0;
    // Bottleneck costs below these count as these.
    Costs floors;
    // Solutions found by other means. What they cover is not looked for.
    std::vector<Costs> known;
    // A solution also covers what is worse by no more than this factor, in plain sums.
    Decimal epsilon;
    std::uint32_t plain_sums = 0;  // a bit for each such dimension
    // Called with each solution; returns the leading cost beyond which nothing is wanted.
    std::function<Cost(const Costs&)> on_solution;
    std::size_t work_limit = kInfinite;  // in arcs scanned
    CheckTrace* trace = nullptr;
};

enum class Ending { finished, out_of_work, out_of_budget, overflow };

struct SearchResult {
    Ending ending = Ending::finished;
    std::size_t work = 0;
    Cost reached = 0;         // every wanted solution with a lower leading cost is covered by `paths`
    std::vector<Path> paths;  // each on the front, unless another of them dominates it
};

class Engine {
public:
    Engine() = default;
    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;
    virtual ~Engine() = default;

    virtual SearchResult run(const SearchTask& task, const LowerBounds& bounds, const Tuning& tuning, Budget& budget,
                             Counters& work) = 0;
};

// A narrow engine has 32-bit labels, and ends with `overflow` if they do not suffice.
std::unique_ptr<Engine> make_narrow_engine(std::uint32_t dimensions);
std::unique_ptr<Engine> make_wide_engine(std::uint32_t dimensions);

// Narrow until that overflows, and wide from then on. It never ends with `overflow`.
class WideningEngine {
public:
    SearchResult run(const SearchTask& task, const LowerBounds& bounds, const Tuning& tuning, Budget& budget,
                     Counters& work) {
        const std::uint32_t dimensions = task.network->dimensions();
        if (!engine_) engine_ = make_narrow_engine(dimensions);
        SearchResult result = engine_->run(task, bounds, tuning, budget, work);
        if (result.ending != Ending::overflow) return result;
        engine_ = make_wide_engine(dimensions);
        return engine_->run(task, bounds, tuning, budget, work);
    }

private:
    std::unique_ptr<Engine> engine_;  // every task has the same number of dimensions
};

}  // namespace paretopath::pareto
