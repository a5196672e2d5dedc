// The default for `constrained`: the resource-constrained shortest path problem.
//
// Problem    Minimise c_0(P) over the paths P with c_i(P) <= U_i for each limited sum or product i. By default c_0
//            counts hops.
// Method     Branch and bound in three stages, each run only if the one before has not finished:
//            1. short label searches (limited_search.h), with lower bounds near the target only;
//            2. a longer one, with lower bounds that reach the source;
//            3. a Lagrangian relaxation (lagrangian.h), and a label search among the nodes that it does not rule out.
//            A bottleneck is minimised by the default of `pareto` instead.
// Invariant  All stages share the best path so far (incumbent.h), and drop only what cannot beat that path.
// Cost       A few shortest-path searches, and the labels whose weighted sum lies between the Lagrangian bound and the
//            best path. Those can be exponentially many; if the budget runs out, the answer is the best path so far.
// Source     See limited_search.h and lagrangian.h.
#include "paretopath/base/error.h"
#include "paretopath/constrained/algorithms.h"
#include "paretopath/constrained/limited_search.h"
#include "paretopath/pareto/algorithms.h"

namespace paretopath::constrained {
namespace {

class ExactConstrained final : public Solver {
public:
    ExactConstrained(const Model& model, const ConstrainedOptions& options, const ExecutionContext& context)
        : model_(model),
          pool_(context.pool),
          relax_(options.lagrangian),
          relaxation_(model.network, bounds_, incumbent_),
          search_(model.network, bounds_, incumbent_, context) {}

    void solve(const Query& query, Budget& budget, Answer& answer) override {
        incumbent_.reset(model_.limits);
        if (query.source == query.targets[0]) {
            incumbent_.improve(0, {});
        } else {
            bounds_.start(model_.network, query.targets, model_.limits);
            run_stages(query, budget, answer.work);
            answer.work.bound_arcs += bounds_.arcs_scanned();
        }
        if (incumbent_.links) answer.paths.push_back(model_.path_along(query.source, std::move(*incumbent_.links)));
    }

    bool follows_limits() const override { return true; }

private:
    // How many arcs the bounds scan in each try of stage 1, as multiples of the square root of all arcs. In a
    // small-world graph, searches from both ends meet after about that many.
    static constexpr std::array<double, 3> kNearBounds{1, 4, 16};
    // With fewer arcs a node, as on roads, searches spread too slowly for the last of those tries to pay.
    static constexpr std::size_t kSmallWorldDegree = 3;
    // Stage 2 gives up after a small share of the arcs that the bounds scanned, but not while it is cheap anyway.
    static constexpr std::size_t kBoundArcsPerSearchArc = 64, kLeastArcsBeforeRelaxing = 4000;

    // Lets the backward searches go on until they have scanned so many arcs. Returns whether any budget is left.
    bool grow_bounds(std::size_t arcs, Budget& budget, Counters& work) {
        const PhaseTimer timer(work, Phase::bounds);
        bounds_.grow(arcs, *pool_, budget);
        return !budget.spent();
    }

    void run_stages(const Query& query, Budget& budget, Counters& work) {
        const double root = std::sqrt(static_cast<double>(model_.network.arc_count()));
        std::size_t arcs = 0;
        const bool sparse = model_.network.arc_count() < kSmallWorldDegree * model_.network.node_count;
        for (const double share : std::span(kNearBounds).first(kNearBounds.size() - (sparse ? 1 : 0))) {
            arcs = 1 + static_cast<std::size_t>(share * root);
            if (!grow_bounds(arcs, budget, work)) return;
            if (relax_ == When::always || bounds_.exact(query.source)) break;
            if (search_.run(query, nullptr, 2 * arcs, budget, work)) return;
        }
        while (!bounds_.exact(query.source)) {
            arcs += 1 + arcs / 16;
            if (!grow_bounds(arcs, budget, work)) return;
        }
        const std::size_t arc_limit =
            relax_ == When::never ? kInfinite
                                  : std::max(kLeastArcsBeforeRelaxing, bounds_.arcs_scanned() / kBoundArcsPerSearchArc);
        if (relax_ != When::always && search_.run(query, nullptr, arc_limit, budget, work)) return;
        if (!budget.spent() && tighten(query, budget, work)) search_.run(query, &relaxation_, kInfinite, budget, work);
    }

    bool tighten(const Query& query, Budget& budget, Counters& work) {
        const PhaseTimer timer(work, Phase::bounds);
        return relaxation_.tighten(query.source, query.targets[0], budget, work);
    }

    const Model& model_;
    TaskPool* pool_;
    When relax_;
    Incumbent incumbent_;
    LowerBounds bounds_;
    Lagrangian relaxation_;
    LimitedSearch search_;
};

}  // namespace

std::unique_ptr<Solver> make_exact_constrained(const Model& model, const ConstrainedOptions& options,
                                               const ExecutionContext& context) {
    if (!model.criteria[0].bottleneck()) return std::make_unique<ExactConstrained>(model, options, context);
    if (options.lagrangian != When::automatic) fail("--lagrangian is for minimising a sum or a product");
    return pareto::make_astar(model, {}, context);
}

}  // namespace paretopath::constrained
