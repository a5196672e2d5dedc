// H_MCOP, a heuristic for the multi-constrained optimal path.
//
// Problem    A cheap path, by default one of few hops, within limits c_i. A heuristic.
// Method     A reverse Dijkstra on the sum of w_i / c_i gives each node one way to the target. A forward search
//            (few_labels.h) then judges each sub-path as completed by that way. It is led by the sum of (w_i / c_i)^25,
//            and a node prefers the cheaper of the sub-paths whose completion is feasible.
// Invariant  A feasible path has a sum of w_i / c_i no greater than the number of limits. So if the reverse search
//            does not reach the source within that, there is none.
// Cost       Two runs of Dijkstra's algorithm, the second with k sub-paths a node.
// Source     Korkmaz, Krunz, "Multi-constrained optimal path selection" (INFOCOM 2001), from an outline; see
//            docs/constrained.md.
#include <numeric>
#include "paretopath/constrained/algorithms.h"

#include "kernels/backward_search/dijkstra.h"
#include "paretopath/constrained/baselines/few_labels.h"
#include "paretopath/constrained/baselines/heuristic.h"

namespace paretopath::constrained::baselines {
namespace {

std::vector<std::uint32_t> all_dimensions(const Model& model) {
    std::vector<std::uint32_t> all(model.network.dimensions());
    std::iota(all.begin(), all.end(), 0);
    return all;
}

double to_the_25th(double x) {
    const auto fifth_power = [](double y) { return y * y * y * y * y; };
    return fifth_power(fifth_power(std::min(x, 1e9)));
}

class HMcop final : public ConstrainedHeuristic {
public:
    HMcop(const Model& model, const ConstrainedOptions& options)
        : ConstrainedHeuristic(model, "h-mcop", Aim::any_sum),
          cost_(model.limits, limited_),
          labels_(model, paths_per_node(options, 1), all_dimensions(model)),
          remainders_(std::size_t{model.network.node_count} * model.network.dimensions()) {}

private:
    // The costs of the node's path to the target in the reverse search's tree.
    Cost* remainder(NodeId node) { return &remainders_[std::size_t{node} * model_.network.dimensions()]; }

    void search_in_reverse(NodeId target, Budget& budget) {
        const Adjacency& arcs = model_.network.backward;
        std::fill_n(remainder(target), arcs.dimensions, 0);
        reverse_.start(model_.network.node_count, {&target, 1});
        reverse_.advance(
            arcs.arrays(),
            [&](Cost distance, ArcId arc) {
                const Cost beyond = distance + cost_(arcs.cost(arc));
                return beyond <= LinearCost::kOfLimits ? beyond : kInfinite;
            },
            [&] { return budget.exhausted_after_step([&] { return reverse_.bytes(); }); },
            [&](NodeId from, ArcId arc) {
                for (std::uint32_t d = 0; d < arcs.dimensions; ++d)
                    remainder(arcs.head[arc])[d] = remainder(from)[d] + arcs.cost(arc)[d];
            });
    }

    bool search(NodeId source, NodeId target, Budget& budget, Answer& answer) override {
        search_in_reverse(target, budget);
        answer.work.bound_arcs = reverse_.arcs_scanned();
        if (budget.spent()) return false;
        if (reverse_.tentative(source) == kInfinite) return true;
        const auto rate = [&](NodeId node, const Costs& costs) {
            if (reverse_.tentative(node) == kInfinite) return FewLabels::Rating{HUGE_VAL, {}};
            double length = 0;
            bool feasible = true;
            for (const std::uint32_t d : limited_) {
                const Cost foreseen = costs[d] + remainder(node)[d];
                length += to_the_25th(share_of_limit(foreseen, model_.limits[d]));
                feasible &= foreseen <= model_.limits[d];
            }
            return FewLabels::Rating{length, {feasible ? costs[0] : kInfinite, length}};
        };
        if (auto path = labels_.run(source, target, rate, budget, answer.work))
            answer.paths.push_back(std::move(*path));
        return false;
    }

    LinearCost cost_;
    kernels::Dijkstra reverse_;
    FewLabels labels_;
    Costs remainders_;
};

}  // namespace

std::unique_ptr<Solver> make_h_mcop(const Model& model, const ConstrainedOptions& options,
                                    const ExecutionContext& /*context*/) {
    return std::make_unique<HMcop>(model, options);
}

}  // namespace paretopath::constrained::baselines
