// `astar`, the default algorithm for `pareto`: a portfolio of four exact strategies.
//
// Problem    Find one path for each Pareto-optimal cost vector from a source to any of the targets, within limits.
//            The front of every node is another search's job (whole_graph/whole_graph_search.h).
// Method     strategy_choice.h chooses a strategy, and another if that one proves slow. Each has a folder:
//              forward   multi-objective A* from the source; start reading at forward/label_search.h
//              halves    from both ends, without a heuristic; bidirectional/bidirectional_search.h
//              bands     forward, once for each band of a bottleneck's values; bands/bands.h
//              zones     forward, in rounds that keep only labels that can add to the front; zones/zone_search.h
//            The last two and forward move to the contracted network once that has become worth building
//            (contraction.h); halves only if the user asks for both.
// Invariant  Every attempt returns only proved paths, so what an abandoned attempt found can be kept.
// Cost       Linear in the labels made, times the size of the sets that they are checked against. The number of labels
//            can be exponential in the size of the graph; the budget bounds it.
#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>

#include "paretopath/base/error.h"
#include "paretopath/pareto/algorithms.h"
#include "paretopath/pareto/bands/bands.h"
#include "paretopath/pareto/bidirectional/bidirectional_search.h"
#include "paretopath/pareto/strategy_choice.h"
#include "paretopath/pareto/whole_graph/whole_graph_search.h"
#include "paretopath/pareto/zones/epsilon_filter.h"
#include "paretopath/pareto/zones/zone_search.h"
#include "paretopath/search/path_reader.h"
#include "paretopath/search/shared_budget.h"

namespace paretopath::pareto {
namespace {

constexpr std::size_t kBytesForEachEffort = 16;  // a generous guess: each arc scanned leaves an open label
constexpr Effort kEffortOfALink = 4;

InstanceFeatures features_of(const Model& model) {
    const auto bottlenecks = static_cast<std::uint32_t>(std::popcount(model.network.bottlenecks));
    const auto criteria_sums = static_cast<std::uint32_t>(std::popcount(model.network.sums_among(model.objectives)));
    return {model.network.shape, model.network.arc_count(), model.network.dimensions() - bottlenecks, bottlenecks,
            criteria_sums};
}

class StrategyPortfolio final : public Solver {
public:
    StrategyPortfolio(const Model& model, const ParetoOptions& options, const ExecutionContext& context)
        : model_(model),
          options_(options),
          context_(context),
          features_(features_of(model)),
          forward_(context, options.bounds == ParetoOptions::Bounds::whole),
          bidirectional_(context),
          zones_(context),
          helpers_(context.pool->threads() - 1) {
        check_strategy(options, features_);
        task_.objectives = model.objectives;
        task_.lead = choose_lead(model.network, model.objectives);
        if (options.epsilon) task_.epsilon.value = {*options.epsilon->scaled(9, Rounding::down), -9};
        for (std::uint32_t d = 0; d < model.objectives; ++d)
            task_.epsilon.sums |= model.criteria[d].kind == Kind::sum ? 1U << d : 0;
        task_.with_links = context.links || options.ties || loops_hide_costs();
        if (options.record_checks) task_.trace = &trace_;
    }

    void solve(const Query& query, Budget& budget, Answer& answer) override {
        SearchResult result = search_query(query, budget, answer.work);
        answer.paths = std::move(result.paths);
        conclude(answer);
        if (budget.spent() && !budget.abandoned() && !paths_dropped_) state_approximation_factor(result.effort, answer);
    }

    // Searches the targets one by one, unless the first show that one search from the source serves the rest for less.
    void solve_each(const Query& query, Budget& budget, Answer& answer) override {
        Query rest = query;
        const Effort limit = search_one_by_one(rest, true, budget, answer);
        if (limit > 0 && !budget.spent()) {
            const bool served = search_once_for(rest, limit, budget, answer);
            if (!served) search_one_by_one(rest, false, budget, answer);
        }
        conclude(answer);
    }

    bool follows_limits() const override { return true; }

private:
    // What the attempts on one query pass on to each other.
    struct Attempts {
        AttemptHistory history;
        SearchResult proved;                            // the paths and the effort of all attempts
        std::optional<Contraction::Instance> instance;  // the query on the core, once an attempt has needed it
        const Network* gave_way_on = nullptr;           // where the last attempt has left bounds that zones can use
    };

    // Whether a solution can have a loop that costs something. It can if the loop costs only in a dimension that is no
    // criterion.
    bool loops_hide_costs() const { return model_.objectives < model_.network.dimensions(); }

    const Scalarisations& scalarisations() {
        if (!scalarisations_) scalarisations_.emplace(model_.network, model_.objectives);
        return *scalarisations_;
    }

    StrategyPortfolio& solver_of(std::size_t worker) {
        if (worker == 0) return *this;
        if (!helpers_[worker - 1])
            helpers_[worker - 1] = std::make_unique<StrategyPortfolio>(model_, options_, context_);
        return *helpers_[worker - 1];
    }

    // Searches each target as a task of its own, and removes it from the query. With `may_stop`, it stops once a single
    // search for the rest looks cheaper, and returns the effort to allow that search. Otherwise it returns 0.
    Effort search_one_by_one(Query& query, bool may_stop, Budget& budget, Answer& answer) {
        const Clock::time_point start = Clock::now();
        TaskPool& pool = task_.trace != nullptr ? TaskPool::one_thread() : *context_.pool;
        const InstanceFeatures features = features_;
        SharedBudget shared(budget);
        std::vector<Budget> budgets(pool.threads(), Budget(shared));
        std::vector<Counters> counters(pool.threads());
        std::vector<std::optional<std::vector<Path>>> fronts(query.targets.size());
        std::mutex judging;
        TargetsSoFar progress{.left = query.targets.size()};
        std::atomic<Effort> limit = 0;
        const std::size_t threads = pool.for_each(fronts.size(), [&](std::size_t i, std::size_t worker) {
            if (limit > 0 || shared.spent()) return;
            SearchResult result =
                solver_of(worker).search_query({query.source, {query.targets[i]}}, budgets[worker], counters[worker]);
            const std::scoped_lock lock(judging);
            progress.add(result.effort, result.paths.size());
            fronts[i] = std::move(result.paths);
            if (may_stop && limit == 0) limit = effort_to_share(options_, features, progress);
        });
        answer.work.add_side_by_side(counters, seconds_since(start));
        answer.work.search_threads = std::max(answer.work.search_threads, threads);
        std::size_t left = 0;
        for (std::size_t i = 0; i < fronts.size(); ++i) {
            if (std::optional<std::vector<Path>>& front = fronts[i]) {
                std::ranges::move(*front, std::back_inserter(answer.paths));
            } else {
                query.targets[left] = query.targets[i];
                ++left;
            }
        }
        query.targets.resize(left);
        return left > 0 ? limit.load() : 0;
    }

    // Finds the fronts of all the targets by one search of the whole graph. Returns false if that gives up, or is not
    // tried because it might pass a memory limit that single searches would keep.
    bool search_once_for(const Query& query, Effort limit, Budget& budget, Answer& answer) {
        if (!budget.affords(0, limit * kBytesForEachEffort)) return false;
        if (context_.stats) answer.work.note_plan("delta-stepping: one search serves the many targets");
        if (!whole_graph_) {
            ExecutionContext context = context_;
            context.links = task_.with_links;
            whole_graph_.emplace(model_, context);
        }
        Answer rest;
        rest.work.strategy = RecordedStrategy::delta_stepping;
        const bool served = whole_graph_->find_fronts({query.source, query.targets}, limit, budget, rest);
        {
            const PhaseTimer timer(rest.work, Phase::paths);
            build_paths(rest, budget);
        }
        absorb(answer, std::move(rest));
        return served;
    }

    // Makes attempts until one finishes or the budget is spent. The paths of the result are a front, best first.
    SearchResult search_query(const Query& query, Budget& budget, Counters& counters) {
        features_ = features_of(model_);  // sampling changes the network from query to query
        if (options_.sample) scalarisations_.reset();
        task_.limits = model_.limits;
        task_.epsilon.order = order_of_picks(features_);
        paths_dropped_ = false;
        zones_.forget_query();
        Attempts attempts{.history = {.forward_proved_long = last_proved_long_}};
        Ending ending = Ending::finished;
        do {
            ending = attempt(query, attempts, budget, counters);
        } while (ending != Ending::finished && !budget.spent());
        SearchResult proved = std::move(attempts.proved);
        last_proved_long_ = zones_.paid();
        if (budget.abandoned()) return {};
        const PhaseTimer timer(counters, Phase::paths);
        const auto is_overdue = [&] {
            paths_dropped_ = budget.overdue() && budget.exhausted(0);
            return paths_dropped_;
        };
        if (task_.epsilon.is_set()) {
            keep_epsilon_picks(proved.paths, scalarisations(), task_, *context_.isa, is_overdue);
        } else {
            keep_front(proved.paths, model_.objectives, *context_.isa, *context_.pool, is_overdue);
        }
        return proved;
    }

    // Chooses a strategy, runs it, and adds what it proves and what it teaches to `attempts`.
    Ending attempt(const Query& query, Attempts& attempts, Budget& budget, Counters& counters) {
        AttemptHistory& history = attempts.history;
        SearchResult& proved = attempts.proved;
        const Contraction* core =
            may_contract(options_, features_, history) ? look_for_core(history, budget, counters) : nullptr;
        const StrategyChoice choice = choose_strategy(options_, features_, history);
        assert(core != nullptr || !choice.on_core);
        budget.keep_back(time_to_keep_back(choice, options_, features_));
        SearchResult result = choice.on_core ? search_core(choice, *core, query, attempts, budget, counters)
                                             : search_graph(choice, query, attempts, budget, counters);
        history.time_is_short |= budget.free_kept_time();
        proved.effort += result.effort;
        // A finished attempt has the whole front, unless it was zones leaving out what their earlier rounds had found.
        const bool whole = result.ending == Ending::finished && !zones_.proved();
        if (whole || proved.paths.empty()) {
            proved.paths = std::move(result.paths);
        } else {
            std::ranges::move(result.paths, std::back_inserter(proved.paths));
        }
        if (result.ending == Ending::gave_way) history.forward_proved_long = true;
        if (result.ending == Ending::out_of_effort) history.*choice.if_it_gives_up = true;
        return result.ending;
    }

    // Returns the core if it is built, or builds it if that is due. Notes the state of it in `history`.
    const Contraction* look_for_core(AttemptHistory& history, Budget& budget, Counters& counters) const {
        const PhaseTimer timer(counters, Phase::contract);
        const Contraction* core =
            model_.contraction->get(model_.network, core_wanted(options_, features_), *context_.pool, budget);
        const Effort due = model_.contraction->effort_until_due(model_.network);
        history.core_arcs = core != nullptr ? std::optional(core->arc_count()) : std::nullopt;
        history.until_core = due == 0 ? kInfinite : due;  // it is being built, or this query cannot afford it
        return core;
    }

    SearchResult search(const StrategyChoice& choice, const Network& network, const Query& query, Attempts& attempts,
                        Budget& budget, Counters& counters) {
        counters.strategy = choice.recorded();
        if (context_.stats) counters.note_plan(choice.text());
        task_.network = &network;
        task_.query = query;
        task_.effort_limit = choice.limit;
        SearchResult result;
        switch (choice.strategy) {
            case Strategy::halves: result = bidirectional_.run(task_, budget, counters); break;
            case Strategy::bands: result = bands_.run(forward_, task_, budget, counters); break;
            case Strategy::zones:
                if (attempts.gave_way_on != &network) forward_.start_bounds(task_);
                result = zones_.run(forward_, task_, scalarisations(), budget, counters);
                break;
            default: result = forward_.run(task_, budget, counters, choice.gives_way);
        }
        attempts.gave_way_on = result.ending == Ending::gave_way ? &network : nullptr;
        return result;
    }

    SearchResult search_graph(const StrategyChoice& choice, const Query& query, Attempts& attempts, Budget& budget,
                              Counters& counters) {
        SearchResult result = search(choice, model_.network, query, attempts, budget, counters);
        model_.contraction->add_effort(credit_toward_contraction(choice, features_, result.effort));
        if (choice.strategy == Strategy::halves) make_simple(query.source, result.paths, counters);
        return result;
    }

    // Searches the core, and translates the result back to the graph's nodes and links.
    SearchResult search_core(const StrategyChoice& choice, const Contraction& core, const Query& query,
                             Attempts& attempts, Budget& budget, Counters& counters) {
        if (!attempts.instance) {
            const PhaseTimer timer(counters, Phase::contract);
            attempts.instance = core.instance(query);
        }
        const Contraction::Instance& instance = *attempts.instance;
        const std::size_t earlier_sets = counters.sets.size();
        task_.core = &core;
        SearchResult result = search(choice, instance.network, instance.query, attempts, budget, counters);
        task_.core = nullptr;
        for (NodeSet& set : std::span(counters.sets).subspan(earlier_sets))
            set.node = core.original(instance, set.node);
        {
            const PhaseTimer timer(counters, Phase::paths);
            const std::vector<NodeId>& renamed = instance.query.targets;
            for_each_path(result.paths, [&](Path& path) {
                core.unpack(path.links);
                path.target = query.targets[std::ranges::find(renamed, path.target) - renamed.begin()];
            });
        }
        if (core.may_loop() || loops_hide_costs()) make_simple(query.source, result.paths, counters);
        return result;
    }

    // Cuts the loops out of walks. The two parts of a bidirectional search's walk may share a node, and so may two
    // shortcuts.
    void make_simple(NodeId source, std::vector<Path>& walks, Counters& counters) const {
        if (!task_.with_links) return;
        const PhaseTimer timer(counters, Phase::paths);
        for_each_path(walks, [&](Path& walk) {
            if (cut_loops(model_.graph, source, walk.links)) walk = model_.path_along(source, std::move(walk.links));
        });
    }

    template <class Visit>
    void for_each_path(std::vector<Path>& paths, const Visit& visit) const {
        const Effort effort = paths.empty() ? 0 : kEffortOfALink * paths[0].links.size() * paths.size();
        TaskPool& pool = *context_.pool;
        pool.for_ranges(pool.split(paths.size(), effort), [&](const TaskPool::Range& range) {
            std::for_each(paths.data() + range.begin, paths.data() + range.end, visit);
        });
    }

    void conclude(Answer& answer) const {
        if (task_.epsilon.is_set() && !answer.paths.empty()) {
            answer.status = Status::approximate;
            answer.reason = fmt::format("each Pareto path is matched within a factor of 1 + {} on the sums",
                                        format_decimal(task_.epsilon.value.digits, 9));
        }
        if (task_.trace != nullptr) trace_.save(*options_.record_checks);
    }

    // For an answer that was cut short: states the factor within which it matches the front, if zones have proved one.
    void state_approximation_factor(Effort effort, Answer& answer) {
        // A sample's front, or one pick, is no match for the network's front.
        if (!zones_.proved() || options_.sample || options_.pick) return;
        const std::optional<double> factor =
            approximation_factor(answer.paths, *zones_.proved(), scalarisations(), task_, effort);
        if (!factor) return;
        const std::string text = fmt::format("{:.4f}", std::ceil(*factor * 1e4) / 1e4);
        answer.status = Status::partial;
        answer.reason = fmt::format("each Pareto path is matched within a factor of {} on the sums", text);
        answer.fields.push_back(literal_field(kApproximationFactor, text));
    }

    const Model& model_;
    ParetoOptions options_;
    ExecutionContext context_;
    InstanceFeatures features_;
    ForwardSearch forward_;
    Bands bands_;
    BidirectionalSearch bidirectional_;
    ZoneSearch zones_;
    std::optional<WholeGraphSearch> whole_graph_;
    std::optional<Scalarisations> scalarisations_;
    bool last_proved_long_ = false;  // whether zones paid on the previous query
    bool paths_dropped_ = false;     // whether proved paths were dropped for lack of time to put them in order
    ForwardTask task_;               // what all attempts have in common, and the last one's network and query
    CheckTrace trace_;
    std::vector<std::unique_ptr<StrategyPortfolio>> helpers_;  // for the targets that other workers take
};

}  // namespace

std::unique_ptr<Solver> make_astar(const Model& model, const ParetoOptions& options, const ExecutionContext& context) {
    if (options.record_checks && model.network.dimensions() < 3)
        fail("--record-checks needs three criteria or more; with fewer, a node has no front");
    if (options.fronts == ParetoOptions::Fronts::to_all) return make_to_all(model, options, context);
    return std::make_unique<StrategyPortfolio>(model, options, context);
}

}  // namespace paretopath::pareto
