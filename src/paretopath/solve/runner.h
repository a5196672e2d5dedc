// Request in, answer out: everything that happens around an algorithm.
#pragma once

#include "paretopath/solve/problems.h"

namespace paretopath {

Graph load_input(const Problem& problem, std::span<const std::filesystem::path> paths, const Options& options);
Requirements requirements_for(const Problem& problem, const Graph& graph, const Options& options);
Model build_model(const Problem& problem, Graph graph, const Options& options);

// What the user should know about how the input was taken, such as a rounded column.
std::vector<std::string> notes_on(const Model& model);

// Throws InputError, opened by `where`, if the query has too few or too many targets.
void check_query(const Problem& problem, const Options& options, const Query& query, std::string_view where);

// Throws InputError if this CPU lacks it.
const kernels::Isa& find_isa(std::string_view name);

// From --time-limit and --memory-limit.
Allowance allowance_from(const Options& options);

// One algorithm with its workspace. Give each thread its own; the model must outlive it.
class Runner {
public:
    // Throws InputError for options that cannot be honoured.
    Runner(const Problem& problem, const Algorithm& algorithm, const Model& model, Options options, int threads);

    // Throws CheckFailed if --verify rejects the answer.
    Answer solve(Query query);
    Allowance& allowance() { return allowance_; }

private:
    const Problem* problem_;
    const Model* model_;
    Options options_;
    bool verify_;
    Tuning tuning_;
    SolverFactory make_;
    Allowance allowance_;
    std::unique_ptr<Solver> solver_;
    NoPathExplainer explainer_;
};

}  // namespace paretopath
