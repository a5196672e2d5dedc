#include "paretopath/constrained/baselines/tamcra.h"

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
