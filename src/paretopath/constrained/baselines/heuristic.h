// What the heuristics for `constrained` share.
#pragma once

#include "paretopath/base/error.h"
#include "paretopath/model/solver.h"

namespace paretopath::constrained::baselines {

// The base of the heuristics: it checks the model, runs search(), and gives the answer its status.
class ConstrainedHeuristic : public Solver {
public:
    // The status is `approximate` with paths, and `unknown` without. If there is a proof that no path exists, the
    // answer stays complete and empty, which the caller reports as `no_path`.
    void solve(const Query& query, Budget& budget, Answer& answer) final;

protected:
    enum class Aim { fewest_hops, any_sum };

    // Throws InputError if the model minimises something that the heuristic cannot aim for.
    ConstrainedHeuristic(const Model& model, std::string_view name, Aim aim);

    // Adds feasible paths to the answer. Returns whether it has proved that there is none.
    virtual bool search(NodeId source, NodeId target, Budget& budget, Answer& answer) = 0;

    const Model& model_;
    std::vector<std::uint32_t> limited_;  // the dimensions with a limit

private:
    std::string_view name_;
};

// The cost f(x) of the Bk-EB paper: the sum of each value x_i over its limit c_i. It is an integer, scaled so that f(c)
// is just below kOfLimits and rounded down, so a path that costs more than kOfLimits is certain to break a limit.
class LinearCost {
public:
    static constexpr Cost kOfLimits = Cost{1} << 40;

    // The term of dimension `boosted` gets `boost` added to its factor.
    LinearCost(const Costs& limits, std::span<const std::uint32_t> limited, std::uint32_t boosted = kNone,
               double boost = 0);

    // Returns f(costs), which is above kOfLimits wherever a limit of zero is broken.
    Cost operator()(const Cost* costs) const {
        double sum = 0;
        for (const auto& [dimension, factor] : terms_) sum += factor * static_cast<double>(costs[dimension]);
        return static_cast<Cost>(std::min(sum, 2.0 * kOfLimits));
    }

private:
    std::vector<std::pair<std::uint32_t, double>> terms_;
};

// The value of -k, or the heuristic's default. Throws InputError if it is too large.
inline std::size_t paths_per_node(const ConstrainedOptions& options, std::size_t fallback = 2) {
    return at_most(options.k.value_or(fallback), 1'000'000, "-k");
}

// The ratio x / c of a value to its limit. Under a limit of zero it is 0 for the value zero, and otherwise infinite.
inline double share_of_limit(Cost value, Cost limit) {
    return value == 0 ? 0 : limit == 0 ? HUGE_VAL : static_cast<double>(value) / static_cast<double>(limit);
}

}  // namespace paretopath::constrained::baselines
