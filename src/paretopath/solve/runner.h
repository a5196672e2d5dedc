// Takes a query to its answer, with everything that happens around an algorithm: the budget, the timing, the status
// and --verify. The search itself goes through own_limits.h, product_limits.h, several_sources.h and model_search.h,
// in that order.
#pragma once

#include "kernels/support/memory.h"
#include "paretopath/solve/build_model.h"
#include "paretopath/solve/own_limits.h"

namespace paretopath::solve {

inline bool searches_to_all(const Request& request) {
    const auto* pareto = std::get_if<ParetoOptions>(&request.problem);
    return pareto != nullptr && pareto->fronts == ParetoOptions::Fronts::to_all;
}

// Checks that the query has as many sources and targets as the request allows. Throws InputError, opened by `where`.
void check_query(const Problem& problem, const Request& request, const Query& query, std::string_view where);

// Sorts `other_sources`, and removes the nodes that are a source already.
void drop_repeated_sources(Query& query);

// Checks that --isa names an instruction set of any CPU. Throws InputError.
void require_isa_name(std::string_view name);
// The kernels for an instruction set, or the best ones for "auto". Throws InputError if this CPU lacks the set.
const kernels::Isa& find_isa(std::string_view name);

// The limits that --time-limit and --memory-limit put on each query.
ResourceLimits resource_limits_from(const SearchOptions& options);

// Whether the threads take a query each, as opposed to all working on one query after another.
bool shares_queries(const Request& request, const Algorithm& algorithm, std::size_t queries, int threads);

// Answers queries with one algorithm, and keeps its workspace. Give each thread its own runner; the model must outlive
// it.
class Runner {
public:
    // Throws InputError for options that cannot be honoured. The runners of a batch share its pool.
    Runner(const Problem& problem, const Algorithm& algorithm, const Model& model, Request request,
           std::shared_ptr<TaskPool> pool);
    Runner(const Problem& problem, const Algorithm& algorithm, const Model& model, Request request, int threads)
        : Runner(problem, algorithm, model, std::move(request), std::make_shared<TaskPool>(threads)) {}

    // Builds the model for the query's own limits now, as solve() would. Throws InputError if the algorithm refuses it.
    void prepare_for(Query query) { searches_.for_query(query); }
    // Answers one query. Throws CheckFailed if --verify rejects the answer.
    Answer solve(Query query);
    // Makes each later answer report its `parallelism`, as --stats does.
    void record_tasks() { records_tasks_ = true; }
    void record_cpu_time(CpuClock clock) { cpu_clock_ = clock; }
    ResourceLimits& resource_limits() { return resource_limits_; }

private:
    void conclude_statistics(Answer& answer);
    void verify(const Model& model, const Query& query, double seconds_used, Answer& answer) const;
    const SearchSetup& setup() const { return searches_.with_all_limits().setup(); }

    std::shared_ptr<TaskPool> pool_;
    SearchesByLimits searches_;
    ResourceLimits resource_limits_;
    bool records_tasks_;
    std::optional<CpuClock> cpu_clock_;
    kernels::ZeroedArray<std::uint32_t> largest_set_;  // by node
};

}  // namespace paretopath::solve
