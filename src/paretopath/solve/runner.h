// Request in, answer out: everything that happens around an algorithm.
#pragma once

#include "kernels/memory.h"
#include "paretopath/search/no_path.h"
#include "paretopath/solve/build_model.h"

namespace paretopath::solve {

inline bool searches_to_all(const Request& request) {
    const auto* pareto = std::get_if<ParetoOptions>(&request.problem);
    return pareto != nullptr && pareto->fronts == ParetoOptions::Fronts::to_all;
}

// Throws InputError, opened by `where`, if the query has too few or too many ends.
void check_query(const Problem& problem, const Request& request, const Query& query, std::string_view where);

// Throws InputError unless some CPU has it.
void require_isa_name(std::string_view name);
// Throws InputError if this CPU lacks it.
const kernels::Isa& find_isa(std::string_view name);

// From --time-limit and --memory-limit.
Allowance allowance_from(const SearchOptions& options);

// Whether the threads take a query each, as opposed to all working on one query after another.
bool shares_queries(const Request& request, const Algorithm& algorithm, std::size_t queries, int threads);

// One algorithm with its workspace. Give each thread its own; the model must outlive it.
class Runner {
public:
    // Throws InputError for options that cannot be honoured. The runners of a batch share its pool.
    Runner(const Problem& problem, const Algorithm& algorithm, const Model& model, Request request,
           std::shared_ptr<TaskPool> pool);
    Runner(const Problem& problem, const Algorithm& algorithm, const Model& model, Request request, int threads)
        : Runner(problem, algorithm, model, std::move(request), std::make_shared<TaskPool>(threads)) {}

    // Throws CheckFailed if --verify rejects the answer.
    Answer solve(Query query);
    // Fills in each answer's `parallelism`, as --stats does.
    void record_tasks() { records_tasks_ = true; }
    void record_cpu_time(CpuClock clock) { cpu_clock_ = clock; }
    Allowance& allowance() { return allowance_; }

private:
    void search(const Query& query, Budget& budget, Answer& answer);
    Answer search_from_each(std::span<const NodeId> starts, Query query, Budget& budget);
    Answer search_from_several(const Query& query, Budget& budget);
    void explain_if_empty(const Query& query, Answer& answer);
    void adapt_to(const Query& query);
    void conclude_statistics(Answer& answer);

    const Problem* problem_;
    const Model* model_;
    QueryModel for_query_;
    Request request_;
    std::shared_ptr<TaskPool> pool_;
    Tuning tuning_;
    FactoryFor<Request> make_;
    Allowance allowance_;
    std::unique_ptr<Solver> solver_;
    NoPathExplainer explainer_;
    bool records_tasks_;
    std::optional<CpuClock> cpu_clock_;
    kernels::ZeroedArray<std::uint32_t> largest_set_;  // by node
};

}  // namespace paretopath::solve
