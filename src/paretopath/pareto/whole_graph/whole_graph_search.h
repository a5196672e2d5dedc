// Runs the one-to-all search (kernels/one_to_all/search.h) on a model, with the threads and the budget of a query.
//
// The process is the search's only rank, and has an owner for each thread that the pool can spare when a query starts.
// The arcs are dealt out to the owners at the first query, and again only if their number changes.
#pragma once

#include <memory>
#include <span>

#include "paretopath/model/solver.h"
#include "paretopath/pareto/stats/check_trace.h"
#include "paretopath/pareto/task.h"

namespace paretopath::pareto {

class WholeGraphSearch {
public:
    // The model must outlive this. Its limits may change from query to query, but not its network. If there is a
    // `trace`, each search records its checks there, and takes one thread.
    WholeGraphSearch(const Model& model, const ExecutionContext& context, CheckTrace* trace = nullptr);
    WholeGraphSearch(const WholeGraphSearch&) = delete;
    WholeGraphSearch& operator=(const WholeGraphSearch&) = delete;
    ~WholeGraphSearch();

    // Fills the answer's table with the front of each target, or of every node if the query has no targets. Returns
    // false if it gave up at the effort limit.
    bool find_fronts(const Query& query, Effort effort_limit, Budget& budget, Answer& answer);
    // Fills the answer's `sets` and `node_counts`.
    void count_fronts(const Query& query, Budget& budget, Answer& answer);

private:
    struct Team;

    void prepare(Counters& counters);
    std::size_t owners_wanted() const;
    kernels::one_to_all::Task task_for(const Query& query) const;
    bool run(kernels::one_to_all::Task task, kernels::one_to_all::LabelSink& sink, Effort effort_limit, Budget& budget,
             Counters& counters);

    const Model& model_;
    ExecutionContext context_;
    CheckTrace* trace_;
    std::unique_ptr<Team> team_;
};

// Makes the solver for --to-all.
std::unique_ptr<Solver> make_to_all(const Model& model, const ParetoOptions& options, const ExecutionContext& context);

}  // namespace paretopath::pareto
