// Bk-EB, and k-EB by itself.
//
// Problem    A path of few hops within limits c_i. Both are heuristics.
// Method     Run k-EB (all_hops.h) under the cost f(x) = sum of x_i / c_i, until a layer holds a feasible path. If none
//            does, run it again from the target, with a limit that the cheapest path breaks weighted up until that path
//            costs as much as the limits do. `k-eb` is the first pass run to the end, listing every feasible path.
// Invariant  A feasible path costs at most f(c). So if the cheapest path costs more, there is none (Theorem 1).
// Cost       Two passes of at most n layers.
// Source     The Bk-EB paper (2005), sections 3 and 4.
#include "paretopath/base/text.h"
#include "paretopath/constrained/algorithms.h"
#include "paretopath/constrained/baselines/all_hops.h"
#include "paretopath/constrained/baselines/heuristic.h"

namespace paretopath::constrained::baselines {
namespace {

class BkEb final : public ConstrainedHeuristic {
public:
    BkEb(const Model& model, const ConstrainedOptions& options)
        : ConstrainedHeuristic(model, "bk-eb", Aim::fewest_hops),
          layers_(model.network.node_count, paths_per_node(options)),
          first_cost_(model.limits, limited_) {}

private:
    bool search(NodeId source, NodeId target, Budget& budget, Answer& answer) override {
        const Network& network = model_.network;
        layers_.start(network.forward, network.backward, source, target, LinearCost::kOfLimits);
        const Costs cheapest = pass(first_cost_, source, true, budget, answer);
        if (cheapest.empty() || !answer.paths.empty()) return cheapest.empty();

        const auto share = [&](std::uint32_t d) { return share_of_limit(cheapest[d], model_.limits[d]); };
        double slack = 0;  // f(limits) - f(cheapest)
        for (const std::uint32_t d : limited_) slack += model_.limits[d] == 0 ? 0 : 1 - share(d);
        const std::uint32_t broken = std::ranges::max(
            limited_, {}, [&](std::uint32_t d) { return cheapest[d] > model_.limits[d] ? share(d) : 0; });
        const double boost = std::max(slack, 0.0) / static_cast<double>(cheapest[broken] - model_.limits[broken]);
        layers_.start(network.backward, network.forward, target, source, LinearCost::kOfLimits);
        return pass(LinearCost(model_.limits, limited_, broken, boost), source, false, budget, answer).empty();
    }

    // Runs k-EB until it finds a feasible path, which it adds to the answer. Returns the costs of the cheapest path
    // that it saw, or no costs if every path has f(x) > f(c).
    Costs pass(const LinearCost& cost, NodeId source, bool from_source, Budget& budget, Answer& answer) {
        Costs cheapest;
        Cost least = kInfinite;
        while (layers_.advance(cost, budget, answer.work)) {
            for (auto [label, end] = layers_.arrivals(); label < end && !budget.exhausted(layers_.bytes()); ++label) {
                std::vector<LinkId> links = layers_.links_from_root(label);
                if (!from_source) std::ranges::reverse(links);
                Path path = model_.path_along(source, std::move(links));
                if (layers_.cost(label) < least) {
                    least = layers_.cost(label);
                    cheapest = path.costs;
                }
                if (!model_.within_limits(path.costs)) continue;
                answer.paths.push_back(std::move(path));
                return cheapest;
            }
        }
        return cheapest;
    }

    AllHops layers_;
    LinearCost first_cost_;
};

class KEb final : public ConstrainedHeuristic {
public:
    KEb(const Model& model, const ConstrainedOptions& options)
        : ConstrainedHeuristic(model, "k-eb", Aim::any_sum),
          layers_(model.network.node_count, paths_per_node(options)),
          by_limits_(same_word(model.criteria[0].name, "hops")),
          cost_(model.limits, limited_) {
        for (std::size_t d = 0; d < model.criteria.size(); ++d) {
            if (same_word(model.criteria[d].name, "hops") && model.graph.find_column("hops") == nullptr)
                most_hops_ = std::min(most_hops_, model.limits[d]);
        }
    }

private:
    bool search(NodeId source, NodeId target, Budget& budget, Answer& answer) override {
        layers_.start(model_.network.forward, model_.network.backward, source, target,
                      by_limits_ ? LinearCost::kOfLimits : model_.limits[0]);
        const auto weigh = [&](const Cost* costs) { return by_limits_ ? cost_(costs) : costs[0]; };
        bool arrived = false;
        Budget::Hold held(budget);
        for (Cost hops = 1; layers_.advance(weigh, budget, answer.work); ++hops) {
            for (auto [label, end] = layers_.arrivals(); label < end && !budget.exhausted(layers_.bytes()); ++label) {
                arrived = true;
                Path path = model_.path_along(source, layers_.links_from_root(label));
                path.fields.push_back(literal_field("hop_count", std::to_string(hops)));
                if (!model_.within_limits(path.costs)) continue;
                held.add(bytes_of(path));
                answer.paths.push_back(std::move(path));
            }
            if (hops >= most_hops_) break;
        }
        std::ranges::stable_sort(answer.paths, {}, [](const Path& path) { return path.costs[0]; });
        return !arrived;
    }

    AllHops layers_;
    bool by_limits_;  // else the paths are ranked by the column to minimise
    LinearCost cost_;
    Cost most_hops_ = kInfinite;
};

}  // namespace

std::unique_ptr<Solver> make_bk_eb(const Model& model, const ConstrainedOptions& options,
                                   const ExecutionContext& /*context*/) {
    return std::make_unique<BkEb>(model, options);
}

std::unique_ptr<Solver> make_k_eb(const Model& model, const ConstrainedOptions& options,
                                  const ExecutionContext& /*context*/) {
    return std::make_unique<KEb>(model, options);
}

}  // namespace paretopath::constrained::baselines
