// The Engine for labels of one type and width: it sets a search up, runs it, and builds its paths.
// Only engine_32.cpp and engine_64.cpp include this.
#pragma once

#include "paretopath/pareto/forward/engine.h"
#include "paretopath/pareto/forward/label_search.h"
#include "paretopath/pareto/forward/parallel/strip_search.h"
#include "paretopath/pareto/forward/solution_paths.h"

namespace paretopath::pareto {

template <class Value, std::size_t Width>
class TypedEngine final : public Engine {
public:
    SearchResult run(const ForwardTask& task, const LowerBounds& bounds, const ExecutionContext& context,
                     Budget& budget, Counters& counters) override {
        SearchResult result{.complete_below = kInfinite};
        {
            const PhaseTimer timer(counters, Phase::search);
            if (!state_.reset(task, bounds, context, budget)) return result;
            const Cost key = search(bounds, budget, counters);
            result.ending = state_.monitor.ending();
            result.effort = state_.monitor.effort();
            if (result.ending != Ending::finished)
                result.complete_below = state_.space.leading_cost(static_cast<Value>(key));
            const std::size_t bytes = finish(counters);
            budget.exhausted(task.round.bytes_held + bounds.bytes() + bytes);  // so that it learns of the peak
        }
        const PhaseTimer timer(counters, Phase::paths);
        if (result.ending != Ending::overflow && !budget.abandoned()) {
            const bool from_several_workers = strips_.gather_solutions();
            build_paths(search_.solutions, !from_several_workers, state_, budget, result);
        }
        search_.expansion.parent_cursor.reset();
        strips_.dismiss_workers();
        return result;
    }

private:
    // Runs the search to its end, and returns the key below which it is complete. Whenever the serial search pauses,
    // the strips may take its labels and go on with them on several threads. On one thread they never do.
    Cost search(const LowerBounds& bounds, Budget& budget, Counters& counters) {
        SearchMonitor& monitor = state_.monitor;
        strips_.dismiss_workers();  // in case that building the last search's paths threw
        search_.reset();
        search_.open_source(open_);
        strips_.begin(*state_.task, bounds, *state_.context->pool);
        Cost key = 0;
        try {
            while (!monitor.ended()) {
                key = strips_.worth_splitting() ? strips_.take_over(key, counters)
                                                : search_.advance(open_, strips_.effort_of_a_step());
                if (key == kInfinite) monitor.end_with(Ending::finished);
            }
            strips_.remember_work();
        } catch (const std::bad_alloc&) {
            budget.run_out_of_memory();
            monitor.end_with(Ending::out_of_budget);
            key = std::max(key, strips_.complete_below());
        }
        return key;
    }

    // Frees what only the search needed, and returns the bytes that it held.
    std::size_t finish(Counters& counters) {
        const std::size_t own_bytes = search_.bytes() + open_.labels.bytes();
        search_.expansion.finish(counters);
        open_.labels.clear();
        return own_bytes + strips_.finish(counters);
    }

    SearchState<Value, Width> state_;
    OpenList<Value, Width> open_;
    LabelSearch<Value, Width> search_{state_};
    StripSearch<Value, Width> strips_{state_, search_, open_};
};

// Makes the engine of the first of these widths that holds so many dimensions.
template <class Value, std::size_t Width, std::size_t... Wider>
std::unique_ptr<Engine> make_engine(std::uint32_t dimensions) {
    if constexpr (sizeof...(Wider) > 0) {
        if (dimensions > Width) return make_engine<Value, Wider...>(dimensions);
    }
    return std::make_unique<TypedEngine<Value, Width>>();
}

}  // namespace paretopath::pareto
