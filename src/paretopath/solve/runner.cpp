#include "paretopath/solve/runner.h"

#include <new>

#include "paretopath/base/error.h"
#include "paretopath/base/system/parallel_loop.h"
#include "paretopath/base/text.h"
#include "paretopath/solve/product_limits.h"
#include "paretopath/tasks/task_graph.h"

namespace paretopath::solve {
namespace {

constexpr double kTimeToVerify = 0.25;  // the share of a time limit that --verify keeps back from the search

SearchSetup setup_for(const Problem& problem, const Algorithm& algorithm, const Model& model, Request request,
                      TaskPool& pool) {
    problem.check_honoured(algorithm, request);
    const SearchOptions& options = request.search;
    // A product is reported, and held against its limits, from the factors on the path's links.
    const bool has_product = std::ranges::count(model.criteria, Kind::prod, &Criterion::kind) > 0;
    const ExecutionContext context{&pool, &find_isa(options.isa.value_or("auto")), options.stats,
                                   !options.values_only || options.verify || has_product, request.needs_digests};
    return {&problem, &algorithm, std::move(request), context};
}

Answer search_and_finish(ModelSearch& search, const Query& query, Budget& budget) {
    const SearchSetup& setup = search.setup();
    try {
        Answer answer = search_within_product_limits(search, query, budget);
        if (setup.problem->finish != nullptr) setup.problem->finish(search, setup.request, query, budget, answer);
        return answer;
    } catch (const std::bad_alloc&) {
        budget.run_out_of_memory();
        return {};
    }
}

void make_sorted_set(std::vector<NodeId>& nodes) {
    std::ranges::sort(nodes);
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
}

}  // namespace

void drop_repeated_sources(Query& query) {
    make_sorted_set(query.other_sources);
    std::erase(query.other_sources, query.source);
}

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
    constexpr std::string_view kKnown = "auto avx512 avx2 sse4 ssse3 neon scalar";
    if (!is_one_of(lower(name), kKnown)) fail("--isa takes {}, not {}", join(split(kKnown, " "), ", "), quote(name));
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

ResourceLimits resource_limits_from(const SearchOptions& options) {
    ResourceLimits resource_limits;
    if (options.time_limit) resource_limits.seconds = options.time_limit->count();
    if (options.memory_limit) resource_limits.bytes = *options.memory_limit;
    return resource_limits;
}

bool shares_queries(const Request& request, const Algorithm& algorithm, std::size_t queries, int threads) {
    const SearchOptions::Parallel wanted = request.search.parallel;
    if (threads == 1 || wanted == SearchOptions::Parallel::search) return false;
    return wanted == SearchOptions::Parallel::queries || (queries > 1 && !algorithm.uses(Algorithm::all_threads));
}

Runner::Runner(const Problem& problem, const Algorithm& algorithm, const Model& model, Request request,
               std::shared_ptr<TaskPool> pool)
    : pool_(std::move(pool)),
      searches_(setup_for(problem, algorithm, model, std::move(request), *pool_), model),
      resource_limits_(resource_limits_from(setup().request.search)),
      records_tasks_(setup().request.search.stats) {}

// Takes the time that --stats spent on its own counting out of the answer's times, and builds the histogram of the
// sets' sizes. Threads add up their seconds, so those are first scaled from the query's total work to its duration.
void Runner::conclude_statistics(Answer& answer) {
    Counters& work = answer.work;
    const double per_thread = std::min(1.0, answer.seconds / work.parallelism.work);
    const Spent aside = std::exchange(work[Phase::aside], {});
    work[Phase::search].add({std::min(per_thread * aside.seconds, work[Phase::search].seconds), aside.events}, -1);
    answer.seconds -= per_thread * aside.seconds;
    answer.seconds_cpu *= 1 - aside.seconds / work.parallelism.work;
    work.parallelism.scale(1 - aside.seconds / work.parallelism.work);
    work.seconds_dominance = std::min(per_thread * work.seconds_dominance, work[Phase::search].seconds);
    largest_set_.reserve(searches_.with_all_limits().model().network.node_count);
    for (const auto [node, size] : work.sets) largest_set_[node] = std::max(largest_set_[node], size);
    const auto sets = std::exchange(work.sets, {});
    for (const NodeSet set : sets) {
        std::uint32_t& size = largest_set_[set.node];
        if (size > 0) ++work.set_sizes[std::bit_width(size) - 1];
        size = 0;  // so that each node counts once
    }
}

// No path is shown that --verify has not checked, so those that it had no time for are dropped.
void Runner::verify(const Model& model, const Query& query, double seconds_used, Answer& answer) const {
    ResourceLimits resource_limits{.seconds = resource_limits_.seconds - seconds_used};
    // What an interrupted search has proved is still wanted, unless its answer is discarded.
    if (resource_limits_.cancelled != nullptr && (resource_limits_.discards || !*resource_limits_.cancelled))
        resource_limits.cancelled = resource_limits_.cancelled;
    Budget budget(resource_limits);
    const std::size_t found = answer.path_count() + answer.pairs.size();
    const std::size_t checked = setup().problem->verify(model, setup().request, query, answer, budget);
    if (checked == found) return;
    answer.paths.resize(std::min(answer.paths.size(), checked));
    answer.table.keep_first(checked);
    answer.pairs.resize(std::min(answer.pairs.size(), checked));
    answer.withdraw_approximation_factor();
    answer.status = Status::partial;
    answer.reason = fmt::format("{}; only the first {} of the {} found were verified, and are listed",
                                budget.time_is_up() ? "the time limit struck" : budget.reason(), checked, found);
}

Answer Runner::solve(Query query) {
    make_sorted_set(query.targets);
    drop_repeated_sources(query);
    const LoopThreads no_others(1);  // for the models that a query builds, while the other threads are searching
    const std::shared_ptr<ModelSearch> search = searches_.for_query(query);
    const SearchOptions& options = setup().request.search;
    const bool counts_events = options.stats && CpuEvents::of_this_thread().refusal().empty();
    const PhaseTimer::Counting counting(counts_events ? &CpuEvents::of_this_thread() : nullptr);
    const double cpu_before = cpu_clock_ ? cpu_seconds(*cpu_clock_) : 0;
    Budget budget(resource_limits_, options.verify ? 1 - kTimeToVerify : 1);
    const std::size_t threads_at_hand = pool_->spare() + 1;
    TaskGraph tasks;
    Strand strand(records_tasks_ ? &tasks : nullptr);
    Answer answer = search_and_finish(*search, query, budget);
    if (records_tasks_) strand.end_task();
    answer.seconds = budget.seconds();
    if (cpu_clock_) answer.seconds_cpu = cpu_seconds(*cpu_clock_) - cpu_before;
    if (records_tasks_) {
        answer.work.parallelism = Parallelism::of(
            tasks, answer.seconds, std::max(threads_at_hand, answer.work.search_threads), pool_->threads());
    }
    if (options.stats) conclude_statistics(answer);
    answer.work.has_events = counts_events && answer.work.search_threads == 1;  // the helpers' are not counted
    answer.work.peak_bytes = budget.peak_bytes();
    if (budget.spent()) {
        answer.reason = budget.reason() + (answer.status == Status::partial ? "; " + answer.reason : "");
        answer.status = Status::partial;
    } else if (answer.status == Status::complete && !answer.has_paths()) {
        answer.status = Status::no_path;
        if (answer.reason.empty()) answer.reason = search->why_no_path(query, budget);
    }
    if (search.get() != &searches_.with_all_limits()) answer.own_criteria = search->model().criteria;
    // The search's own last steps may have run into the time that was kept back, and then --verify still gets it.
    if (options.verify)
        verify(search->model(), query, std::min(budget.seconds(), (1 - kTimeToVerify) * resource_limits_.seconds),
               answer);
    return answer;
}

}  // namespace paretopath::solve
