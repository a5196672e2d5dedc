// TAMCRA, the Tunable Accuracy Multiple Constraints Routing Algorithm.
//
// Problem    Any path within limits c_i; it does not aim for few hops. A heuristic.
// Method     Dijkstra on the length max w_i / c_i, keeping at most k undominated sub-paths a node (few_labels.h) and
//            none longer than 1.
// Invariant  A useful sub-path is lost only where a node lacks room. If none ever did, finding no path is a proof.
// Cost       O(k n log(k n) + k^2 m) for a fixed number of limits.
// Source     De Neve and Van Mieghem, from an outline; see docs/constrained.md.
#include "paretopath/constrained/algorithms.h"
#include "paretopath/constrained/baselines/few_labels.h"
#include "paretopath/constrained/baselines/heuristic.h"

namespace paretopath::constrained::baselines {
namespace {

class Tamcra final : public ConstrainedHeuristic {
public:
    Tamcra(const Model& model, const ConstrainedOptions& options)
        : ConstrainedHeuristic(model, "tamcra", Aim::fewest_hops), labels_(model, paths_per_node(options), limited_) {}

private:
    bool search(NodeId source, NodeId target, Budget& budget, Answer& answer) override {
        const auto rate = [&](NodeId, const Costs& costs) {
            double length = model_.within_limits(costs) ? 0 : HUGE_VAL;
            for (const std::uint32_t d : limited_)
                length = std::max(length, share_of_limit(costs[d], model_.limits[d]));
            return FewLabels::Rating{length, {0, length}};
        };
        if (auto path = labels_.run(source, target, rate, budget, answer.work))
            answer.paths.push_back(std::move(*path));
        return !labels_.crowded();
    }

    FewLabels labels_;
};

}  // namespace

std::unique_ptr<Solver> make_tamcra(const Model& model, const ConstrainedOptions& options,
                                    const ExecutionContext& /*context*/) {
    return std::make_unique<Tamcra>(model, options);
}

}  // namespace paretopath::constrained::baselines
