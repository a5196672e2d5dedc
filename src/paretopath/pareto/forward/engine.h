// The label-setting core of `astar`: one search under fixed lower bounds.
//
// Problem    The front from a source to its targets, given a consistent lower bound h at each node.
// Method     A label holds its costs plus h, less the source's h. Labels leave the queue in order of one dimension, the
//            lead. One is settled unless a label at its node, or a solution, covers it.
// Invariant  h is consistent, so whatever is already in a front, at a node or at the goal, is no worse in that
//            dimension than any label still to come. Dominance checks leave it out.
// Ties       Labels of equal lead may be settled in any order. One may then be expanded before its dominator, which
//            wastes a little time and no correctness, and the caller filters the solutions once more.
// Threads    The order matters only at each node, so strips of nodes can go forward apart (strip_search.h).
// Sieve      For zones.h, a label that is made is kept only if it also passes the task's sieve.
// Cost       One scan of a node's front for each label; with two criteria, one comparison.
// Source     Pulido, Mandow, Pérez de la Cruz, "Dimensionality reduction in multiobjective shortest path search"
//            (Computers & OR 64, 2015), for leaving out the first dimension.
#pragma once

#include "paretopath/model/solver.h"
#include "paretopath/pareto/task.h"
#include "paretopath/search/shortest/lower_bounds.h"

namespace paretopath::pareto {

class Engine {
public:
    Engine() = default;
    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;
    virtual ~Engine() = default;

    virtual SearchResult run(const SearchTask& task, const LowerBounds& bounds, const ExecutionContext& context,
                             Budget& budget, Counters& counters) = 0;
};

// A narrow engine has 32-bit labels, and ends with `overflow` if they do not suffice.
std::unique_ptr<Engine> make_narrow_engine(std::uint32_t dimensions);
std::unique_ptr<Engine> make_wide_engine(std::uint32_t dimensions);

// Narrow until that overflows, and wide from then on. It never ends with `overflow`.
class WideningEngine {
public:
    SearchResult run(const SearchTask& task, const LowerBounds& bounds, const ExecutionContext& context, Budget& budget,
                     Counters& counters) {
        const std::uint32_t dimensions = task.network->dimensions();
        if (!engine_) engine_ = make_narrow_engine(dimensions);
        SearchResult result = engine_->run(task, bounds, context, budget, counters);
        if (result.ending != Ending::overflow) return result;
        engine_ = make_wide_engine(dimensions);
        return engine_->run(task, bounds, context, budget, counters);
    }

private:
    std::unique_ptr<Engine> engine_;  // every task has the same number of dimensions
};

}  // namespace paretopath::pareto
