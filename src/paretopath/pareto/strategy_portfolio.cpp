#include "paretopath/pareto/strategy_portfolio.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>

#include "paretopath/base/error.h"
#include "paretopath/pareto/bands/bands.h"
#include "paretopath/pareto/bidirectional/bidirectional_search.h"
#include "paretopath/pareto/strategy_choice.h"
#include "paretopath/pareto/zones/epsilon_filter.h"
#include "paretopath/pareto/zones/zone_search.h"
#include "paretopath/search/shared_budget.h"

namespace paretopath::pareto {
namespace {

constexpr std::size_t kBytesForEachEffort = 32;  // a generous guess: a step in the queue
constexpr Effort kEffortOfALink = 4;

Outlook outlook_for(const Model& model) {
    const auto bottlenecks = static_cast<std::uint32_t>(std::popcount(model.network.bottlenecks));
    return {model.network.shape, model.network.arc_count(), model.network.dimensions() - bottlenecks, bottlenecks,
            static_cast<std::uint32_t>(std::popcount(model.network.sums() & ((1U << model.objectives) - 1)))};
}

class AStar final : public Solver {
public:
    AStar(const Model& model, const ParetoOptions& options, const ExecutionContext& context)
        : model_(model),
          options_(options),
          context_(context),
          outlook_(outlook_for(model)),
          forward_(context, options.bounds == ParetoOptions::Bounds::whole),
          halves_(context),
          zones_(context),
          helpers_(context.pool->threads() - 1) {
        check_strategy(options, outlook_);
        task_.objectives = model.objectives;
        task_.lead = choose_lead(model.network, model.objectives);
        if (options.epsilon) task_.epsilon = {*options.epsilon->scaled(9, Rounding::down), -9};
        for (std::uint32_t d = 0; d < model.objectives; ++d)
            task_.plain_sums |= model.criteria[d].kind == Kind::sum ? 1U << d : 0;
        task_.with_links = context.links || options.ties || loops_hide_costs();
        if (options.record_checks) {
            if (model.network.dimensions() < 3)
                fail("--record-checks needs three criteria or more; with fewer, a node has no front");
            task_.trace = &trace_;
        }
    }

    void solve(const Query& query, Budget& budget, Answer& answer) override {
        SearchResult result = follow_plans(query, budget, answer.work);
        answer.paths = std::move(result.paths);
        conclude(answer);
        if (budget.spent() && !budget.abandoned() && !paths_dropped_) state_shortfall(result.effort, answer);
    }

    // One by one, unless the first targets show that one search from the source serves the rest for less.
    void solve_each(const Query& query, Budget& budget, Answer& answer) override {
        Query rest = query;
        const Effort limit = search_one_by_one(rest, true, budget, answer);
        if (limit > 0 && !budget.spent() && !search_once_for(rest.targets, query.source, limit, budget, answer))
            search_one_by_one(rest, false, budget, answer);
        conclude(answer);
    }

    bool follows_limits() const override { return true; }

private:
    // Whether a walk with a loop can be among the solutions although the loop costs something.
    bool loops_hide_costs() const { return model_.objectives < model_.network.dimensions(); }

    const Weights& weights() {
        if (!weights_) weights_.emplace(model_.network, model_.objectives);
        return *weights_;
    }

    AStar& solver_of(std::size_t worker) {
        if (worker == 0) return *this;
        if (!helpers_[worker - 1]) helpers_[worker - 1] = std::make_unique<AStar>(model_, options_, context_);
        return *helpers_[worker - 1];
    }

    // Each target is a task, and leaves the query when it is done. If it may stop for one search to serve the rest,
    // it returns the effort that this search may take.
    Effort search_one_by_one(Query& query, bool may_stop, Budget& budget, Answer& answer) {
        const Clock::time_point start = Clock::now();
        TaskPool& pool = task_.trace != nullptr ? TaskPool::one_thread() : *context_.pool;
        const Outlook outlook = outlook_;
        SharedBudget shared(budget);
        std::vector<Budget> budgets(pool.threads(), Budget(shared));
        std::vector<Counters> counters(pool.threads());
        std::vector<std::optional<std::vector<Path>>> fronts(query.targets.size());
        std::mutex judging;
        TargetsSoFar so_far{.left = query.targets.size()};
        std::atomic<Effort> limit = 0;
        const std::size_t threads = pool.for_each(fronts.size(), [&](std::size_t i, std::size_t worker) {
            if (limit > 0 || shared.spent()) return;
            SearchResult result =
                solver_of(worker).follow_plans({query.source, {query.targets[i]}}, budgets[worker], counters[worker]);
            const std::scoped_lock lock(judging);
            so_far.add(result.effort, result.paths.size());
            fronts[i] = std::move(result.paths);
            if (may_stop && limit == 0) limit = effort_to_share(options_, outlook, so_far);
        });
        answer.work.add_side_by_side(counters, seconds_since(start));
        answer.work.search_threads = std::max(answer.work.search_threads, threads);
        std::size_t left = 0;
        for (std::size_t i = 0; i < fronts.size(); ++i) {
            if (std::optional<std::vector<Path>>& front = fronts[i]) {
                std::ranges::move(*front, std::back_inserter(answer.paths));
            } else {
                query.targets[left++] = query.targets[i];
            }
        }
        query.targets.resize(left);
        return left > 0 ? limit.load() : 0;
    }

    // False if it gives up, or is not tried because it might pass the memory limit where single searches would not.
    bool search_once_for(std::span<const NodeId> targets, NodeId source, Effort limit, Budget& budget, Answer& answer) {
        if (!budget.affords(0, limit * kBytesForEachEffort)) return false;
        task_.reported = targets;
        task_.limits = model_.limits;
        SearchResult result = search({.reason = "one search serves the many targets", .limit = limit}, model_.network,
                                     {source, {}}, budget, answer.work);
        task_.reported = {};
        if (result.ending == Ending::out_of_effort) return false;
        std::ranges::move(result.paths, std::back_inserter(answer.paths));
        return true;
    }

    // The paths are a front, best first.
    SearchResult follow_plans(const Query& query, Budget& budget, Counters& counters) {
        outlook_ = outlook_for(model_);  // sampling changes the network from query to query
        if (options_.sample) weights_.reset();
        task_.limits = model_.limits;
        task_.thinned = order_of_thinning(outlook_);
        instance_.reset();
        paths_dropped_ = false;
        forward_.forget_query();
        zones_.forget_query();
        SoFar so_far{.forward_proved_long = last_proved_long_};
        SearchResult proved;
        while (attempt(query, so_far, proved, budget, counters)) {
        }
        last_proved_long_ = zones_.paid();
        if (budget.abandoned()) return {};
        const PhaseTimer timer(counters, Phase::paths);
        const auto is_overdue = [&] { return paths_dropped_ = budget.overdue() && budget.exhausted(0); };
        if (task_.epsilon.digits != 0) {
            thin(proved.paths, weights(), task_, *context_.isa, is_overdue);
        } else if (!query.targets.empty()) {
            keep_front(proved.paths, model_.objectives, *context_.isa, *context_.pool, is_overdue);
        }
        return proved;
    }

    // Follows the next plan, and adds what it proves. True if another plan is to follow.
    bool attempt(const Query& query, SoFar& so_far, SearchResult& proved, Budget& budget, Counters& counters) {
        const Contraction* core =
            may_contract(options_, outlook_, so_far) ? look_for_core(so_far, budget, counters) : nullptr;
        const Plan plan = plan_for(options_, outlook_, so_far);
        assert(core != nullptr || !plan.on_core);
        budget.keep_back(time_to_keep_back(plan, options_, outlook_));
        SearchResult result = plan.on_core ? search_core(plan, *core, query, budget, counters)
                                           : search_graph(plan, query, budget, counters);
        so_far.time_is_short |= budget.free_kept_time();
        proved.effort += result.effort;
        // Only zones build on earlier attempts, by leaving out what their own earlier rounds found.
        const bool whole = result.ending == Ending::finished && !zones_.searched();
        if (whole || proved.paths.empty()) {
            proved.paths = std::move(result.paths);
        } else {
            std::ranges::move(result.paths, std::back_inserter(proved.paths));
        }
        if (result.ending == Ending::gave_way) so_far.forward_proved_long = true;
        if (result.ending == Ending::out_of_effort) so_far.*plan.if_it_gives_up = true;
        return result.ending != Ending::finished && !budget.spent();
    }

    const Contraction* look_for_core(SoFar& so_far, Budget& budget, Counters& counters) const {
        const PhaseTimer timer(counters, Phase::contract);
        const Contraction* core =
            model_.contraction->get(model_.network, core_wanted(options_, outlook_), *context_.pool, budget);
        const Effort due = model_.contraction->effort_until_due(model_.network);
        so_far.core_arcs = core != nullptr ? std::optional(core->arc_count()) : std::nullopt;
        so_far.until_core = due == 0 ? kInfinite : due;  // it is being built, or this query cannot afford it
        return core;
    }

    SearchResult search(const Plan& plan, const Network& network, const Query& query, Budget& budget,
                        Counters& counters) {
        if (context_.stats) counters.note_plan(plan.text());
        task_.network = &network;
        task_.query = query;
        task_.effort_limit = plan.limit;
        task_.gives_way = plan.gives_way;
        switch (plan.strategy) {
            case Strategy::halves: return halves_.run(task_, budget, counters);
            case Strategy::bands: return bands_.run(forward_, task_, budget, counters);
            case Strategy::zones: return zones_.run(forward_, task_, weights(), budget, counters);
            default: return forward_.run(task_, budget, counters);
        }
    }

    SearchResult search_graph(const Plan& plan, const Query& query, Budget& budget, Counters& counters) {
        SearchResult result = search(plan, model_.network, query, budget, counters);
        model_.contraction->add_effort(credit_toward_contraction(plan, outlook_, result.effort));
        if (plan.strategy == Strategy::halves) make_simple(query.source, result.paths, counters);
        return result;
    }

    SearchResult search_core(const Plan& plan, const Contraction& core, const Query& query, Budget& budget,
                             Counters& counters) {
        if (!instance_) {
            const PhaseTimer timer(counters, Phase::contract);
            instance_ = core.instance(query);
        }
        const Contraction::Instance& instance = *instance_;
        const std::size_t earlier_sets = counters.sets.size();
        task_.core = &core;
        SearchResult result = search(plan, instance.network, instance.query, budget, counters);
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

    // Two halves, or two shortcuts, may share a node.
    void make_simple(NodeId source, std::vector<Path>& walks, Counters& counters) const {
        if (!task_.with_links) return;
        const PhaseTimer timer(counters, Phase::paths);
        for_each_path(walks, [&](Path& walk) {
            if (cut_loops(model_.graph, source, walk.links)) walk = model_.path_along(source, std::move(walk.links));
        });
    }

    template <class Visit>
    void for_each_path(std::vector<Path>& paths, const Visit& visit) const {
        const auto visit_range = [&](std::size_t begin, std::size_t end) {
            std::for_each(paths.data() + begin, paths.data() + end, visit);
        };
        context_.pool->for_ranges(paths.size(), visit_range,
                                  paths.empty() ? 0 : kEffortOfALink * paths[0].links.size());
    }

    void conclude(Answer& answer) const {
        if (task_.epsilon.digits != 0 && !answer.paths.empty()) {
            answer.status = Status::approximate;
            answer.reason = fmt::format("each Pareto path is matched within a factor of 1 + {} on the sums",
                                        format_decimal(task_.epsilon.digits, 9));
        }
        if (task_.trace != nullptr) trace_.save(*options_.record_checks);
    }

    void state_shortfall(Effort effort, Answer& answer) {
        // A sample's front, or one pick, is no match for the network's front.
        if (!zones_.searched() || options_.sample || options_.pick) return;
        const std::optional<double> factor = shortfall(answer.paths, *zones_.searched(), weights(), task_, effort);
        if (!factor) return;
        const std::string text = fmt::format("{:.4f}", std::ceil(*factor * 1e4) / 1e4);
        answer.status = Status::partial;
        answer.reason = fmt::format("each Pareto path is matched within a factor of {} on the sums", text);
        answer.fields.push_back(literal_field(kApproximationFactor, text));
    }

    const Model& model_;
    ParetoOptions options_;
    ExecutionContext context_;
    Outlook outlook_;
    FrontSearch forward_;
    Bands bands_;
    Halves halves_;
    Zones zones_;
    std::optional<Weights> weights_;
    std::optional<Contraction::Instance> instance_;  // of this query
    bool last_proved_long_ = false;
    bool paths_dropped_ = false;  // for lack of time, after they had been proved
    SearchTask task_;
    CheckTrace trace_;
    std::vector<std::unique_ptr<AStar>> helpers_;  // for the targets that other workers take
};

}  // namespace

std::unique_ptr<Solver> make_astar(const Model& model, const ParetoOptions& options, const ExecutionContext& context) {
    return std::make_unique<AStar>(model, options, context);
}

}  // namespace paretopath::pareto
