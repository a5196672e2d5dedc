// BSA, the binary search algorithm for two limits.
//
// Problem    Any path within limits c_1 and c_2; it does not aim for few hops. A heuristic.
// Method     Dijkstra on w_1 + w_2, tracking the least of each weight among tied paths. If that meets only one limit,
//            a binary search on the factor by which the other weight is multiplied.
// Invariant  Under any factors, a feasible path is no longer than the same sum of the limits. So a shortest path that
//            is longer proves that there is none.
// Cost       O(log k) runs of Dijkstra's algorithm for factors up to k.
// Source     Korkmaz, Krunz and Tragoudas, from an outline; see docs/constrained.md.
#include "paretopath/base/error.h"
#include "paretopath/constrained/algorithms.h"
#include "paretopath/constrained/baselines/heuristic.h"
#include "paretopath/search/shortest/lexicographic_dijkstra.h"

namespace paretopath::constrained::baselines {
namespace {

class Bsa final : public ConstrainedHeuristic {
public:
    Bsa(const Model& model, const ConstrainedOptions& options)
        : ConstrainedHeuristic(model, "bsa", Aim::fewest_hops), nodes_(model.network.node_count) {
        if (limited_.size() != 2)
            fail("the algorithm bsa takes two limits on sums or products, not {}", limited_.size());
        limits_ = {model.limits[limited_[0]], model.limits[limited_[1]]};
        // A factor above the other weight of any feasible path makes the order lexicographic; more changes nothing.
        for (std::size_t i = 0; i < 2; ++i)
            largest_factor_.at(i) = options.k.value_or(std::min(limits_.at(1 - i), kMaxPathCost) + 1);
    }

private:
    using Both = std::array<Cost, 2>;
    static constexpr UInt128 kUnreached = ~UInt128{0};

    // A node's distance and, for each of the two weights, the least value among its shortest paths and that path's
    // last link.
    struct NodeState {
        UInt128 length = kUnreached;
        Both least{};
        std::array<LinkId, 2> link{};
    };

    // A factor times a weight can pass 64 bits, so the search gets a length as two words. The queue is fastest on the
    // first word, so the second holds only the low bits that must go for `longest` to fit the first.
    static unsigned bits_in_second_word(UInt128 longest) { return std::bit_width(static_cast<Cost>(longest >> 63)); }
    static Weight<2> in_two_words(UInt128 length, unsigned low_bits) {
        const UInt128 high = length >> low_bits;
        return {{static_cast<std::int64_t>(high), static_cast<std::int64_t>(length - (high << low_bits))}};
    }

    // Runs Dijkstra's algorithm on the weighted sum with these factors, and returns whether it reached the target. It
    // does not if every path is longer than the same sum of the limits, or if the budget runs out.
    bool shortest(NodeId source, NodeId target, const Both& factors, Budget& budget, Counters& work) {
        const auto bytes = [&] { return tree_.bytes() + tree_.reached().size() * sizeof(NodeState); };
        const auto length_of = [&](const Both& w) { return UInt128{factors[0]} * w[0] + UInt128{factors[1]} * w[1]; };
        const UInt128 longest = length_of(limits_);
        const unsigned low_bits = bits_in_second_word(longest);
        const Adjacency& arcs = model_.network.forward;
        for (const NodeId node : tree_.reached()) nodes_[node] = {};
        tree_.start(nodes_.size(), source);
        nodes_[source].length = 0;
        for (NodeId id = tree_.settle_next(); id != kNone; id = tree_.settle_next()) {
            if (id == target) return true;
            if (budget.exhausted_after_step(bytes)) break;
            const NodeState& node = nodes_[id];
            ++work.labels_expanded;
            for (ArcId arc = arcs.begin(id); arc < arcs.end(id); ++arc) {
                const Both weights{arcs.cost(arc)[limited_[0]], arcs.cost(arc)[limited_[1]]};
                const UInt128 length = node.length + length_of(weights);
                NodeState& next = nodes_[arcs.head[arc]];
                if (length > std::min(next.length, longest) || tree_.settled(arcs.head[arc])) continue;
                for (std::size_t i = 0; i < 2; ++i) {
                    if (length == next.length && node.least[i] + weights[i] >= next.least[i]) continue;
                    next.least[i] = node.least[i] + weights[i];
                    next.link[i] = arcs.link[arc];
                }
                next.length = length;
                tree_.offer(arcs.head[arc], in_two_words(length, low_bits), id, arc);
            }
        }
        return false;
    }

    // Adds to the answer the shortest path with the least of either weight, if it meets both limits. Returns whether
    // one did.
    bool take_feasible(NodeId source, NodeId target, Answer& answer) const {
        for (std::size_t i = 0; i < 2 && answer.paths.empty(); ++i) {
            std::vector<LinkId> links;
            for (NodeId node = target; node != source; node = model_.graph.other_end(links.back(), node))
                links.push_back(nodes_[node].link[i]);
            std::ranges::reverse(links);
            Path path = model_.path_along(source, std::move(links));
            if (model_.within_limits(path.costs)) answer.paths.push_back(std::move(path));
        }
        return !answer.paths.empty();
    }

    bool search(NodeId source, NodeId target, Budget& budget, Answer& answer) override {
        Both factors{1, 1};
        if (!shortest(source, target, factors, budget, answer.work)) return !budget.spent();
        const auto breaks = [&](std::size_t i) { return nodes_[target].least[i] > limits_[i]; };
        if (take_feasible(source, target, answer) || breaks(0) == breaks(1)) return false;
        const std::size_t broken = breaks(0) ? 0 : 1;
        for (Cost low = 2, high = largest_factor_[broken]; low <= high;) {
            factors[broken] = low + (high - low) / 2;
            if (!shortest(source, target, factors, budget, answer.work)) return !budget.spent();
            if (take_feasible(source, target, answer)) break;
            if (breaks(broken)) {
                low = factors[broken] + 1;
            } else {
                high = factors[broken] - 1;
            }
        }
        return false;
    }

    Both limits_{}, largest_factor_{};
    std::vector<NodeState> nodes_;
    LexicographicDijkstra<2> tree_;
};

}  // namespace

std::unique_ptr<Solver> make_bsa(const Model& model, const ConstrainedOptions& options,
                                 const ExecutionContext& /*context*/) {
    return std::make_unique<Bsa>(model, options);
}

}  // namespace paretopath::constrained::baselines
