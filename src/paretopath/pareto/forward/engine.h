// The search of label_search.h behind an interface that hides the type of its labels.
//
// That search is a template. It is compiled for a few numbers of entries in a label (its Width), each with 32-bit and
// with 64-bit values. The former take half the memory, so they are tried first.
#pragma once

#include "paretopath/model/solver.h"
#include "paretopath/pareto/forward/forward_task.h"
#include "paretopath/search/shortest/lower_bounds.h"

namespace paretopath::pareto {

class Engine {
public:
    Engine() = default;
    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;
    virtual ~Engine() = default;

    // Runs one search with `bounds` as its heuristic, and builds the paths of the solutions that it has proved.
    virtual SearchResult run(const ForwardTask& task, const LowerBounds& bounds, const ExecutionContext& context,
                             Budget& budget, Counters& counters) = 0;
};

// Both make an engine for networks of so many dimensions. Only a 32-bit engine can end with `overflow`.
std::unique_ptr<Engine> make_32_bit_engine(std::uint32_t dimensions);
std::unique_ptr<Engine> make_64_bit_engine(std::uint32_t dimensions);

}  // namespace paretopath::pareto
