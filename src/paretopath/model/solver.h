// The interface that every algorithm implements.
#pragma once

#include <memory>

#include "kernels/dominance/dominance.h"
#include "paretopath/model/model.h"
#include "paretopath/options.h"
#include "paretopath/tasks/task_pool.h"

namespace paretopath::inline model {

// How a solver is to run, as opposed to what it is to find. None of it changes an answer's values.
struct ExecutionContext {
    TaskPool* pool = &TaskPool::one_thread();
    const kernels::Isa* isa = &kernels::supported_isas().front();
    bool stats = false;
    bool links = true;    // whether paths need their links; if not, a solver may leave them out
    bool digests = true;  // whether counted sets need one
};

// Answers queries on one model, which must outlive the solver. A solver keeps its workspace from query to query, so
// give each thread its own.
class Solver {
public:
    Solver() = default;
    Solver(const Solver&) = delete;
    Solver& operator=(const Solver&) = delete;
    virtual ~Solver() = default;

    // Fills a fresh answer with the query's paths, best first. If the budget runs out, the answer holds only what has
    // been proved. The caller then turns the status `complete` into `partial`, and for an empty answer into `no_path`.
    virtual void solve(const Query& query, Budget& budget, Answer& answer) = 0;
    // Answers the query for each target by itself, all in one list. Only the paths to one target are in order.
    virtual void solve_each(const Query& query, Budget& budget, Answer& answer);
    // Whether the solver reads the model's limits anew for each query. If not, new limits get a new solver.
    virtual bool follows_limits() const { return false; }
};

// Makes a solver from the options of its problem. Throws InputError for options that the algorithm cannot honour.
template <class ItsOptions>
using FactoryFor = std::unique_ptr<Solver> (*)(const Model&, const ItsOptions&, const ExecutionContext&);

}  // namespace paretopath::inline model
