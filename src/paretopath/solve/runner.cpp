#include "paretopath/solve/runner.h"

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/solve/several_sources.h"
#include "paretopath/tasks/task_graph.h"

namespace paretopath::solve {

void check_query(const Problem& problem, const Request& request, const Query& query, std::string_view where) {
    if (searches_to_all(request)) {
        if (!query.targets.empty()) fail("{}: --to-all takes no targets", where);
    } else if (query.targets.empty()) {
        fail("{}: a target is missing", where);
    } else if (query.targets.size() > 1 && !problem.many_targets) {
        fail("{}: {} takes one target, not {}", where, problem.name, query.targets.size());
    }
    if (query.other_sources.empty()) return;
    if (const auto* protect = std::get_if<ProtectOptions>(&request.problem);
        protect != nullptr && protect->choose == ProtectOptions::Choice::available)
        fail("--choose available takes one source");
    if (const auto* pareto = std::get_if<ParetoOptions>(&request.problem); pareto != nullptr && pareto->record_checks)
        fail("--record-checks takes one source");
}

void require_isa_name(std::string_view name) {
    const std::vector<std::string> known = split("auto avx512 avx2 sse4 ssse3 neon scalar", " ");
    if (std::ranges::count(known, lower(name)) == 0) fail("--isa takes {}, not {}", join(known, ", "), quote(name));
}

const kernels::Isa& find_isa(std::string_view name) {
    require_isa_name(name);
    std::vector<std::string> names;
    for (const kernels::Isa& isa : kernels::supported_isas()) {
        if (name == "auto" || same_word(isa.name, name)) return isa;
        names.emplace_back(isa.name);
    }
    fail("--isa: this CPU and build run {}, but not {}", join(names, ", "), quote(name));
}

Allowance allowance_from(const SearchOptions& options) {
    Allowance allowance;
    if (options.time_limit) allowance.seconds = options.time_limit->count();
    if (options.memory_limit) allowance.bytes = *options.memory_limit;
    return allowance;
}

bool shares_queries(const Request& request, const Algorithm& algorithm, std::size_t queries, int threads) {
    const SearchOptions::Parallel wanted = request.search.parallel;
    if (threads == 1 || wanted == SearchOptions::Parallel::search) return false;
    return wanted == SearchOptions::Parallel::queries || (queries > 1 && !algorithm.uses(Algorithm::all_threads));
}

Runner::Runner(const Problem& problem, const Algorithm& algorithm, const Model& model, Request request,
               std::shared_ptr<TaskPool> pool)
    : problem_(&problem),
      model_(&model),
      for_query_(model),
      request_(std::move(request)),
      pool_(std::move(pool)),
      tuning_{pool_.get(), &find_isa(request_.search.isa.value_or("auto")), request_.search.stats,
              !request_.search.values_only || request_.search.verify},
      make_(algorithm.make),
      allowance_(allowance_from(request_.search)),
      explainer_(model),
      records_tasks_(request_.search.stats) {
    problem.check_honoured(algorithm, request_);
    solver_ = make_(for_query_.get(), request_, tuning_);
}

void Runner::adapt_to(const Query& query) {
    const QueryModel::Change change = for_query_.aim_at(query);
    if (change != QueryModel::Change::none) {
        if (solver_ && (change == QueryModel::Change::arcs || !solver_->follows_limits())) solver_.reset();
        if (problem_->refit != nullptr) problem_->refit(for_query_.changed(), request_, change);
    }
    if (!solver_) solver_ = make_(for_query_.get(), request_, tuning_);
}

void Runner::search(const Query& query, Budget& budget, Answer& answer) {
    try {
        adapt_to(query);
        const bool cancelled = allowance_.cancelled != nullptr && *allowance_.cancelled && budget.exhausted(0);
        if (!cancelled && !for_query_.get().unmeetable && !model_->avoids(query.source))
            solver_->solve(query, budget, answer);
    } catch (const std::bad_alloc&) {
        solver_.reset();  // its workspace is in an unknown state
        for_query_.forget();
        answer = {};
        budget.run_out_of_memory();
    }
}

Answer Runner::search_from_each(std::span<const NodeId> starts, Query query, Budget& budget) {
    std::vector<Answer> answers;
    for (std::size_t i = 0; i < starts.size() && !budget.spent(); ++i) {
        query.source = starts[i];
        Answer& answer = answers.emplace_back();
        search(query, budget, answer);
        if (!budget.spent()) explain_if_empty(query, answer);
    }
    Answer all = pool_answers(model_->graph, starts, std::move(answers));
    if (!budget.spent()) return all;
    all.status = Status::partial;
    all.reason = "not every source was searched to the end, so there may be better paths than these";
    return all;
}

// Where paths are the same both ways, one search from a target serves all the sources.
Answer Runner::search_from_several(const Query& query, Budget& budget) {
    const std::vector<NodeId> sources = sources_of(query);
    Answer answer;
    if (problem_->many_targets && !model_->network.directed && !query.targets.empty() &&
        query.targets.size() < sources.size()) {
        answer = search_from_each(query.targets, {kNone, sources, query.other_sources, query.bounds}, budget);
        for (Path& path : answer.paths) {
            std::swap(path.source, path.target);
            std::ranges::reverse(path.links);
        }
    }
    if (answer.paths.empty() && !budget.spent())
        answer = search_from_each(sources, query, budget);  // also for the reasons
    problem_->merge(*model_, request_, answer);
    return answer;
}

void Runner::explain_if_empty(const Query& query, Answer& answer) {
    if (answer.status != Status::complete || !answer.paths.empty() || !answer.pairs.empty()) return;
    answer.status = Status::no_path;
    if (answer.reason.empty()) answer.reason = explainer_.explain(query);
}

// Threads add up their times, so these are scaled from the query's work to its duration.
void Runner::conclude_statistics(Answer& answer) {
    Counters& work = answer.work;
    const double per_thread = std::min(1.0, answer.seconds / work.parallelism.work);
    const Spent aside = std::exchange(work[Phase::aside], {});
    work[Phase::search].add({std::min(per_thread * aside.seconds, work[Phase::search].seconds), aside.events}, -1);
    answer.seconds -= per_thread * aside.seconds;
    answer.seconds_cpu *= 1 - aside.seconds / work.parallelism.work;
    work.parallelism.scale(1 - aside.seconds / work.parallelism.work);
    work.seconds_dominance = std::min(per_thread * work.seconds_dominance, work[Phase::search].seconds);
    largest_set_.reserve(model_->network.node_count);
    for (const auto [node, size] : work.sets) largest_set_[node] = std::max(largest_set_[node], size);
    for (const NodeSet set : std::exchange(work.sets, {})) {
        if (const std::uint32_t size = std::exchange(largest_set_[set.node], 0))
            ++work.set_sizes[std::bit_width(size) - 1];
    }
}

Answer Runner::solve(Query query) {
    for (std::vector<NodeId>* nodes : {&query.targets, &query.other_sources}) {
        std::ranges::sort(*nodes);
        nodes->erase(std::unique(nodes->begin(), nodes->end()), nodes->end());
    }
    std::erase(query.other_sources, query.source);
    Answer answer;
    const bool counts_events = tuning_.stats && CpuEvents::of_this_thread().refusal().empty();
    const PhaseTimer::Counting counting(counts_events ? &CpuEvents::of_this_thread() : nullptr);
    const double cpu_before = cpu_clock_ ? cpu_seconds(*cpu_clock_) : 0;
    Budget budget(allowance_);
    const std::size_t threads_at_hand = pool_->spare() + 1;
    TaskGraph tasks;
    Strand strand(records_tasks_ ? &tasks : nullptr);
    if (query.other_sources.empty()) {
        search(query, budget, answer);
    } else {
        answer = search_from_several(query, budget);
    }
    if (records_tasks_) strand.end_task();
    answer.seconds = budget.seconds();
    if (cpu_clock_) answer.seconds_cpu = cpu_seconds(*cpu_clock_) - cpu_before;
    if (records_tasks_) {
        answer.work.parallelism = Parallelism::of(
            tasks, answer.seconds, std::max(threads_at_hand, answer.work.search_threads), pool_->threads());
    }
    if (tuning_.stats) conclude_statistics(answer);
    answer.work.has_events = counts_events && answer.work.search_threads == 1;  // the helpers' are not counted
    answer.work.peak_bytes = budget.peak_bytes();
    if (budget.spent()) {
        answer.reason = budget.reason() + (answer.status == Status::partial ? "; " + answer.reason : "");
        answer.status = Status::partial;
    }
    explain_if_empty(query, answer);
    if (request_.search.verify) problem_->verify(*model_, request_, query, answer);
    return answer;
}

}  // namespace paretopath::solve
