// The parts of a forward search that exist once, however many threads work on it.
#pragma once

#include "kernels/support/parent_links.h"
#include "paretopath/model/solver.h"
#include "paretopath/pareto/forward/node_table.h"
#include "paretopath/pareto/forward/search_monitor.h"
#include "paretopath/pareto/stats/pareto_set_counter.h"

namespace paretopath::pareto {

template <class Value, std::size_t Width>
struct SearchState {
    const ForwardTask* task = nullptr;
    const ExecutionContext* context = nullptr;
    LabelSpace<Value, Width> space;
    NodeTable<Value, Width> nodes;
    ParetoSetCounter<Value, Width> set_counter;  // used only for --stats
    alignas(64) kernels::ParentLinks parent_links;
    SearchMonitor monitor;

    // Prepares for a search. Returns false if the heuristic shows that no path meets the limits.
    bool reset(const ForwardTask& new_task, const LowerBounds& bounds, const ExecutionContext& new_context,
               Budget& budget) {
        task = &new_task;
        context = &new_context;
        if (!space.reset(*task, bounds)) return false;
        const Network& network = *task->network;
        nodes.reset(network, *context->isa);
        if (context->stats) set_counter.begin(*context->isa, network.node_count);
        parent_links.clear();
        if (task->trace != nullptr) *task->trace = {network.dimensions() - 1, network.node_count, {}};
        monitor.start(task->effort_limit, budget, task->round.bytes_held + bounds.bytes());
        return true;
    }
};

}  // namespace paretopath::pareto
