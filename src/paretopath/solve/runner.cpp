#include "paretopath/solve/runner.h"

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/solve/load.h"

namespace paretopath {

Graph load_input(const Problem& problem, std::span<const std::filesystem::path> paths, const Options& options) {
    return problem.load != nullptr ? adjust_graph(problem.load(paths, options), options) : load_graph(paths, options);
}

Requirements requirements_for(const Problem& problem, const Graph& graph, const Options& options) {
    return {graph, problem.criteria(graph, options), options};
}

Model build_model(const Problem& problem, Graph graph, const Options& options) {
    Requirements wanted = requirements_for(problem, graph, options);
    Model model(std::move(graph), std::move(wanted));
    if (problem.prepare != nullptr) problem.prepare(model, options);
    return model;
}

std::vector<std::string> notes_on(const Model& model) {
    std::vector<std::string> notes = model.graph.notes;
    for (const Criterion& criterion : model.criteria) {
        if (!criterion.rounded) continue;
        notes.push_back(
            fmt::format("{}: column {} is too fine to hold exactly and is rounded to {} decimals; --decimals rounds "
                        "further, which is faster",
                        model.graph.file, quote(criterion.name), criterion.decimals));
    }
    return notes;
}

void check_query(const Problem& problem, const Options& options, const Query& query, std::string_view where) {
    if (options.has("to-all")) {
        if (!query.targets.empty()) fail("{}: --to-all takes no targets", where);
    } else if (query.targets.empty()) {
        fail("{}: a target is missing", where);
    } else if (query.targets.size() > 1 && !problem.many_targets) {
        fail("{}: {} takes one target, not {}", where, problem.name, query.targets.size());
    }
}

const kernels::Isa& find_isa(std::string_view name) {
    std::vector<std::string> names;
    for (const kernels::Isa& isa : kernels::supported_isas()) {
        if (name == "auto" || same_word(isa.name, name)) return isa;
        names.emplace_back(isa.name);
    }
    fail("--isa: this CPU and build run {}, but not {}", join(names, ", "), quote(name));
}

Allowance allowance_from(const Options& options) {
    return {options.number("time-limit", 1e-9, 1e9, HUGE_VAL), options.bytes("memory-limit", Allowance().bytes)};
}

Runner::Runner(const Problem& problem, const Algorithm& algorithm, const Model& model, Options options, int threads)
    : problem_(&problem),
      model_(&model),
      options_(std::move(options)),
      verify_(options_.has("verify")),
      tuning_{threads, &find_isa(options_.text("isa", "auto")), options_.has("stats")},
      make_(algorithm.make),
      explainer_(model) {
    problem.check_options(algorithm, options_);
    allowance_ = allowance_from(options_);
    solver_ = make_(model, options_, tuning_);
}

Answer Runner::solve(Query query) {
    std::ranges::sort(query.targets);
    query.targets.erase(std::unique(query.targets.begin(), query.targets.end()), query.targets.end());
    Answer answer;
    Budget budget(allowance_);
    try {
        if (!solver_) solver_ = make_(*model_, options_, tuning_);
        if (!model_->unmeetable && !model_->avoids(query.source)) solver_->solve(query, budget, answer);
    } catch (const std::bad_alloc&) {
        solver_.reset();  // its workspace is in an unknown state
        answer = {};
        budget.run_out_of_memory();
    }
    answer.seconds = budget.seconds();
    answer.work.peak_bytes = budget.peak_bytes();
    if (budget.spent()) {
        answer.status = Status::partial;
        answer.reason = budget.reason();
    } else if (answer.status == Status::complete && answer.paths.empty() && answer.pairs.empty()) {
        answer.status = Status::no_path;
        if (answer.reason.empty()) answer.reason = explainer_.explain(query);
    }
    if (verify_) problem_->verify(*model_, options_, query, answer);
    return answer;
}

}  // namespace paretopath
