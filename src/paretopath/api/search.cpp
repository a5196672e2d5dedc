#include <tbb/parallel_for.h>

#include <exception>
#include <mutex>
#include <new>
#include <tuple>

#include "paretopath/api/routes.h"
#include "paretopath/api/state.h"
#include "paretopath/base/error.h"
#include "paretopath/base/system/forks.h"
#include "paretopath/base/system/machine.h"
#include "paretopath/base/system/parallel_loop.h"
#include "paretopath/base/text.h"
#include "paretopath/model/path_values.h"
#include "paretopath/search/k_shortest/path_ranking.h"
#include "paretopath/search/path_reader.h"
#include "paretopath/solve/batch_runners.h"
#include "paretopath/solve/options/common_options.h"

namespace paretopath::typed {
namespace {

static_assert(has_the_values_of<Result::Status, Status>());

void describe(const Counters& work, Details& details) {
    const auto put = [&](std::string name, double seconds) {
        details[std::move(name)] = {seconds, {fmt::format("{:.6f}", seconds)}};
    };
    for (const auto& [name, seconds] : work.parallelism.named_seconds()) put(std::string(name), seconds);
    for (const auto& simulated : work.parallelism.simulated) put(simulated.name(), simulated.seconds);
    put("seconds_dominance", work.seconds_dominance);
    for (const std::uint32_t nodes : work.set_sizes) details["set_sizes"].text.push_back(std::to_string(nodes));
    if (!work.set_sizes.empty()) details["set_sizes"].list = true;
    for (const auto& [name, count] : work.named_events()) details[name] = {count, {fmt::format("{:.0f}", count)}};
}

bool is_discarded(const Control& control) {
    return control.discard_if_cancelled && control.cancel != nullptr && *control.cancel;
}

Result discarded() { return {Result::Status::partial, "interrupted"}; }

Result result_of(const Model& model, NodeId source, Answer answer, bool stats, const Control& control) {
    Result result{
        static_cast<Result::Status>(answer.status), answer.reason, {}, {}, details_of(answer.fields), answer.seconds};
    for (const auto& field : std::span(kCountFields).first(stats ? kCountFields.size() : 0)) {
        const std::uint64_t count = answer.work.*field.member;
        result.details[std::string(field.name)] = {static_cast<double>(count), {std::to_string(count)}};
    }
    if (stats) describe(answer.work, result.details);
    if (answer.sets) result.sets = set_counts_of(answer, model.graph.nodes.count);
    if (control.keep_table && !answer.table.empty()) {
        result.table.emplace(std::make_shared<RouteTable::State>(RouteTable::State{model, source, std::move(answer)}));
        return result;
    }
    const std::vector<Criterion>& criteria = model.criteria_in(answer);
    const auto route = [&](const Path& path) { return route_of(model, criteria, source, path); };
    try {
        for (const Path& path : PathReader(answer)) {
            if (is_discarded(control)) return discarded();
            result.paths.push_back(route(path));
            if (answer.table.empty()) answer.paths[result.paths.size() - 1] = {};  // a large answer is never held twice
        }
        for (const Pair& pair : answer.pairs) {
            result.pairs.push_back({pair.shared, criteria[0].value(pair.cost), route(pair.paths[0]),
                                    route(pair.paths[1]), details_of(pair.fields)});
        }
    } catch (const std::bad_alloc&) {
        answer = {};
        result.status = Result::Status::partial;
        result.reason = "out of memory; these are only the first of the paths that were found";
        result.details.erase(kApproximationFactor);
    }
    return result;
}

Request checked(Request request) {
    const solve::Problem& problem = solve::problem_for(request.problem);
    problem.check(request);
    problem.check_honoured(problem.algorithm(request.search.algorithm), request);
    request.needs_digests = false;
    return request;
}

int threads_for(const Request& request) { return claim_threads(request.search.threads.value_or(1)); }

Model model_for(const Topology& topology, const Request& request) {
    const LoopThreads threads(threads_for(request));
    return solve::build_model(solve::problem_for(request.problem), topology.state().graph, request);
}

template <class Visit>
void for_each_limit(const Endpoints& query, const Visit& visit) {
    for (const bool upper : {true, false}) {
        for (const Limit& limit : upper ? query.max : query.min) visit(QueryLimit{limit.measure, upper}, limit.bound);
    }
}

std::vector<QueryLimit> limits_in(std::span<const Endpoints> queries) {
    std::vector<QueryLimit> limits;
    for (const Endpoints& query : queries) {
        for_each_limit(query, [&](const QueryLimit& limit, const Decimal& bound) {
            a_bound(limit.upper).check(limit.upper ? "max" : "min", bound);
            if (!bound.infinite() && std::ranges::count(limits, limit) == 0) limits.push_back(limit);
        });
    }
    return limits;
}

Query query_of(const Endpoints& ends, const std::vector<QueryLimit>& limits) {
    Query query{ends.source, ends.targets, ends.other_sources, std::vector<std::optional<Decimal>>(limits.size())};
    for_each_limit(ends, [&](const QueryLimit& limit, const Decimal& bound) {
        if (bound.infinite()) return;
        auto& place = query.bounds[static_cast<std::size_t>(std::ranges::find(limits, limit) - limits.begin())];
        if (place) fail("a query has two limits on {}", quote(limit.measure.column));
        place = bound;
    });
    return query;
}

}  // namespace

Topology Topology::read_for(const std::filesystem::path& file, const ProblemOptions& problem,
                            const SearchOptions& options, const GraphOptions& reading) {
    const Request request = checked({problem, options, reading});
    const LoopThreads threads(threads_for(request));
    return topology_of(solve::load_input(solve::problem_for(problem), {&file, 1}, request));
}

std::string_view status_name(Result::Status status) { return paretopath::status_name(static_cast<Status>(status)); }

int usable_threads() { return usable_cpus(); }

class Search::State {
public:
    State(std::shared_ptr<const Topology> topology, Request request)
        : topology_(std::move(topology)),
          request_(std::move(request)),
          problem_(solve::problem_for(request_.problem)),
          algorithm_(problem_.algorithm(request_.search.algorithm)),
          threads_(threads_for(request_)),
          model_(model_for(*topology_, request_)),
          pool_(std::make_shared<TaskPool>(threads_)),
          runners_(problem_, algorithm_, model_, request_, pool_) {}

    std::vector<Result> run_all(std::span<const Endpoints> queries, const Control& control) {
        for (std::size_t i = 0; i < queries.size(); ++i)
            check(queries[i], queries.size() == 1 ? "the query" : fmt::format("query {}", i));
        const auto* pareto = std::get_if<ParetoOptions>(&request_.problem);
        if (pareto != nullptr && pareto->record_checks && queries.size() > 1)
            fail("--record-checks is for one query, not for a batch");
        std::vector<Result> results(queries.size());
        Reporter reporter(control, queries.size());
        if (!solve::shares_queries(request_, algorithm_, queries.size(), threads_)) {
            for (std::size_t i = 0; i < queries.size(); ++i) results[i] = run(runners_.in_turn(), queries[i], reporter);
            return results;
        }
        TaskPool::PendingTasks pending(*pool_, queries.size());
        const auto answer = [&](std::size_t i) {
            results[i] =
                runners_.with_own_runner([&](solve::Runner& runner) { return run(runner, queries[i], reporter); });
            pending.end_one();
        };
        runners_.side_by_side(
            [&] { tbb::parallel_for(std::size_t{0}, queries.size(), answer, tbb::simple_partitioner()); });
        return results;
    }

    // Whether this state was prepared for threads that a fork has left behind. Even its destructor might wait for them.
    bool is_stranded() const { return threads_ > 1 && threads_are_lost(); }
    const std::shared_ptr<const Topology>& topology() const { return topology_; }
    const Model& model() const { return model_; }
    const Request& request() const { return request_; }

private:
    // Passes the progress of a batch on, one call at a time. An exception must not unwind through a search's threads,
    // so it is kept until they have stopped.
    class Reporter {
    public:
        Reporter(const Control& control, std::size_t queries) : control_(control), queries_(queries) {}

        // Calls `on_progress`, and returns whether to go on.
        bool report(const Progress& progress, std::size_t newly_answered) {
            if (!control_.on_progress) return true;
            const std::scoped_lock lock(mutex_);
            answered_ += newly_answered;
            try {
                if (!thrown_)
                    control_.on_progress(
                        {answered_, queries_, progress.seconds, progress.labels, progress.paths, progress.bytes});
            } catch (...) {
                thrown_ = std::current_exception();
            }
            return !thrown_;
        }
        [[noreturn]] void rethrow() const { std::rethrow_exception(thrown_); }
        const Control& control() const { return control_; }

    private:
        const Control& control_;
        std::size_t queries_, answered_ = 0;
        std::mutex mutex_;
        std::exception_ptr thrown_;
    };

    void check(const Endpoints& query, std::string_view where) const {
        model_.graph.node_at(query.source);
        for (const NodeIndex target : query.targets) model_.graph.node_at(target);
        for (const NodeIndex source : query.other_sources) model_.graph.node_at(source);
        solve::check_query(problem_, request_, query_of(query, request_.query_limits), where);
    }

    Result run(solve::Runner& runner, const Endpoints& query, Reporter& reporter) const {
        if (is_discarded(reporter.control())) return discarded();
        ResourceLimits& resource_limits = runner.resource_limits() = solve::resource_limits_from(request_.search);
        resource_limits.cancelled = reporter.control().cancel;
        resource_limits.discards = reporter.control().discard_if_cancelled;
        resource_limits.on_progress = [&](const Progress& progress) {
            if (!reporter.report(progress, 0)) resource_limits.seconds = 0;
        };
        Answer answer = runner.solve(query_of(query, request_.query_limits));
        const std::size_t found = answer.path_count() + answer.pairs.size();
        if (!reporter.report({answer.seconds, answer.work.peak_bytes, answer.work.labels_made, found}, 1))
            reporter.rethrow();
        return result_of(model_, query.source, std::move(answer), request_.search.stats, reporter.control());
    }

    std::shared_ptr<const Topology> topology_;  // callers' references to it outlast a State
    Request request_;
    const solve::Problem& problem_;
    const solve::Algorithm& algorithm_;
    int threads_;
    Model model_;
    std::shared_ptr<TaskPool> pool_;
    solve::BatchRunners runners_;
};

Search::Search(const Topology& topology, const ProblemOptions& problem, const SearchOptions& options)
    : state_(std::make_unique<State>(std::make_shared<Topology>(topology), checked({problem, options, {}}))) {}

Search::Search(const std::filesystem::path& file, const ProblemOptions& problem, const SearchOptions& options,
               const GraphOptions& reading)
    : state_(std::make_unique<State>(std::make_shared<Topology>(Topology::read_for(file, problem, options, reading)),
                                     Request{problem, options, reading})) {}

Search::Search(Search&&) noexcept = default;

Search& Search::operator=(Search&& other) noexcept {
    const Search replaced(std::move(*this));
    state_ = std::move(other.state_);
    return *this;
}

Search::~Search() {
    if (state_ && state_->is_stranded()) std::ignore = state_.release();
}

Result Search::run(NodeIndex source, const std::vector<NodeIndex>& targets, const Control& control) {
    return run(Endpoints{source, targets}, control);
}

Result Search::run(const Endpoints& query, const Control& control) {
    return std::move(run_all({&query, 1}, control)[0]);
}

std::vector<Result> Search::run_all(std::span<const Endpoints> queries, const Control& control) {
    if (std::vector<QueryLimit> limits = limits_in(queries);
        state_->is_stranded() || !std::ranges::is_permutation(limits, state_->request().query_limits)) {
        Request request = state_->request();
        request.query_limits = std::move(limits);
        auto fresh = std::make_unique<State>(state_->topology(), std::move(request));
        const Search replaced(std::move(*this));
        state_ = std::move(fresh);
    }
    return state_->run_all(queries, control);
}

const Topology& Search::topology() const { return *state_->topology(); }
std::vector<std::string> Search::notes() const { return solve::notes_on(state_->model()); }

std::vector<Measure> Search::criteria() const {
    std::vector<Measure> all;
    for (const auto& [column, kind] : state_->model().requirements.criteria) all.emplace_back(column, kind);
    return all;
}

struct PathIterator::State {
    Model model;
    NodeId source = 0, target = 0;
    PathRanking ranking;
    // The paths that the ranking has found since it started, and those that next() has returned. `ranked` is the
    // smaller after a ranking was cut short.
    std::uint64_t ranked = 0, given = 0;
};

PathIterator::PathIterator(const Topology& topology, NodeIndex source, NodeIndex target,
                           const std::vector<Measure>& criteria, const SearchOptions& options)
    : state_(std::make_unique<State>()) {
    solve::run_options()
        .set_in(options, solve::search_options().set_in(options))
        .require_known(solve::limit_options().specs(), "a path iterator");
    const Request request = checked({RankedOptions{criteria}, options, {}});
    const Model shared = model_for(topology, request);
    state_->source = shared.graph.node_at(source);
    QueryModel for_query(shared);
    for_query.aim_at({state_->source, {}});
    const Model& model = state_->model = for_query.get();
    state_->ranking.prepare(model.network, model.objectives, model.limits);
    state_->target = model.graph.node_at(target);
    state_->ranking.start(state_->source, state_->target);
}

PathIterator::PathIterator(PathIterator&&) noexcept = default;
PathIterator& PathIterator::operator=(PathIterator&&) noexcept = default;
PathIterator::~PathIterator() = default;

std::vector<std::string> PathIterator::notes() const { return solve::notes_on(state_->model); }

std::optional<Route> PathIterator::next() { return next(false); }

std::optional<Route> PathIterator::next(const std::atomic<bool>& cancel) {
    State& state = *state_;
    if (state.model.unmeetable || state.model.avoids(state.source)) return std::nullopt;
    const ResourceLimits resource_limits{.cancelled = &cancel};
    Budget budget(resource_limits);
    std::optional<Path> path;
    const ProductLimits products(state.model, {});
    for (path = state.ranking.next(budget); path && !budget.spent(); path = state.ranking.next(budget)) {
        if (products.missed_by(state.source, *path) != nullptr) continue;
        ++state.ranked;
        if (state.ranked > state.given) break;
    }
    if (budget.spent()) {
        // A ranking that was cut short has lost candidates, so it starts again and passes over what was given.
        state.ranking.start(state.source, state.target);
        state.ranked = 0;
        if (!cancel) throw std::bad_alloc();
        return std::nullopt;
    }
    if (!path) return std::nullopt;
    ++state.given;
    return route_of(state.model, state.model.criteria, state.source, *path);
}

}  // namespace paretopath::typed
