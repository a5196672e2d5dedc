// The search of label_search.h behind an interface that hides the type of its labels.
//
// That search is a template, compiled for a few widths of label with 32-bit values (narrow) and with 64-bit values
// (wide). Narrow labels take half the memory, so they are tried first.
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

// Both make an engine for networks of so many dimensions. Only a narrow engine can end with `overflow`.
std::unique_ptr<Engine> make_narrow_engine(std::uint32_t dimensions);
std::unique_ptr<Engine> make_wide_engine(std::uint32_t dimensions);

}  // namespace paretopath::pareto
