// What every algorithm implements.
#pragma once

#include <memory>

#include "kernels/dominance/dominance.h"
#include "paretopath/model/model.h"
#include "paretopath/options.h"
#include "paretopath/tasks/task_pool.h"

namespace paretopath::inline model {

// How to run, as opposed to what to find. None of it changes an answer's values.
struct ExecutionContext {
    TaskPool* pool = &TaskPool::one_thread();
    const kernels::Isa* isa = &kernels::supported_isas().front();
    bool stats = false;
    bool links = true;  // otherwise a solver may leave them out of its paths
};

// A solver keeps its workspace from query to query. Give each thread its own; the model must outlive it.
class Solver {
public:
    Solver() = default;
    Solver(const Solver&) = delete;
    Solver& operator=(const Solver&) = delete;
    virtual ~Solver() = default;

    // Fills in a fresh answer, best first. If the budget runs out, it holds only what has been proved.
    // The caller turns `complete` into `partial` then, or into `no_path` if there is nothing.
    virtual void solve(const Query& query, Budget& budget, Answer& answer) = 0;
    // An answer for each target, all in one list. Only the paths to one target are in order.
    virtual void solve_each(const Query& query, Budget& budget, Answer& answer);
    // Whether it reads the model's limits anew for each query. If not, new limits get a new solver.
    virtual bool follows_limits() const { return false; }
};

// Takes the options of its problem. Throws InputError for those that the algorithm cannot honour.
template <class ItsOptions>
using FactoryFor = std::unique_ptr<Solver> (*)(const Model&, const ItsOptions&, const ExecutionContext&);

}  // namespace paretopath::inline model
