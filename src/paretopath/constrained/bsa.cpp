#include "paretopath/constrained/bsa.h"

#include <queue>

#include "paretopath/base/error.h"
#include "paretopath/constrained/heuristic.h"

namespace paretopath {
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

    // Among the shortest paths to the node, the least of each weight and how it is reached.
    struct Node {
        UInt128 length = kUnreached;
        Both least{};
        std::array<LinkId, 2> link{};
        bool settled = false;
    };
    using Entry = std::pair<UInt128, NodeId>;

    // False if every path is longer than the limits are.
    bool shortest(NodeId source, NodeId target, const Both& factors, Counters& work) {
        const auto length_of = [&](const Both& w) { return UInt128{factors[0]} * w[0] + UInt128{factors[1]} * w[1]; };
        const Adjacency& arcs = model_.network.forward;
        for (const NodeId node : touched_) nodes_[node] = {};
        touched_.assign(1, source);
        nodes_[source].length = 0;
        std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
        for (queue.emplace(0, source); !queue.empty() && queue.top().first <= length_of(limits_);) {
            const NodeId id = queue.top().second;
            queue.pop();
            if (id == target) return true;
            Node& node = nodes_[id];
            if (std::exchange(node.settled, true)) continue;
            ++work.labels_expanded;
            for (ArcId arc = arcs.begin(id); arc < arcs.end(id); ++arc) {
                const Both weights{arcs.cost(arc)[limited_[0]], arcs.cost(arc)[limited_[1]]};
                const UInt128 length = node.length + length_of(weights);
                Node& next = nodes_[arcs.head[arc]];
                if (next.settled || length > next.length) continue;
                if (next.length == kUnreached) touched_.push_back(arcs.head[arc]);
                for (std::size_t i = 0; i < 2; ++i) {
                    if (length == next.length && node.least[i] + weights[i] >= next.least[i]) continue;
                    next.least[i] = node.least[i] + weights[i];
                    next.link[i] = arcs.link[arc];
                }
                if (std::exchange(next.length, length) != length) queue.emplace(length, arcs.head[arc]);
            }
        }
        return false;
    }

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
        if (!shortest(source, target, factors, answer.work)) return true;
        const auto breaks = [&](std::size_t i) { return nodes_[target].least[i] > limits_[i]; };
        if (take_feasible(source, target, answer) || breaks(0) == breaks(1)) return false;
        const std::size_t broken = breaks(0) ? 0 : 1;
        for (Cost low = 2, high = largest_factor_[broken];
             low <= high && !budget.exhausted(touched_.size() * sizeof(Node));) {
            factors[broken] = low + (high - low) / 2;
            if (!shortest(source, target, factors, answer.work)) return true;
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
    std::vector<Node> nodes_;
    std::vector<NodeId> touched_;
};

}  // namespace

std::unique_ptr<Solver> make_bsa(const Model& model, const ConstrainedOptions& options, const Tuning& /*tuning*/) {
    return std::make_unique<Bsa>(model, options);
}

}  // namespace paretopath
