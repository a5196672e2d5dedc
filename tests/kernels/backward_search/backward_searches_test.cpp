// The backward searches against Bellman and Ford's algorithm, with a thread for each dimension.
#include "kernels/backward_search/backward_searches.h"

#include <gtest/gtest.h>

#include <random>
#include <thread>

namespace paretopath::kernels {
namespace {

// Dimension 0 is a sum and dimension 1 a bottleneck. Each node has the same number of incoming arcs.
struct RandomStar {
    static constexpr NodeId kNodes = 300;
    static constexpr ArcId kDegree = 3;

    explicit RandomStar(std::uint64_t seed) {
        std::mt19937_64 random(seed);
        for (NodeId node = 0; node <= kNodes; ++node) first.push_back(node * kDegree);
        for (ArcId arc = 0; arc < kNodes * kDegree; ++arc) {
            tails.push_back(static_cast<NodeId>(random() % kNodes));
            costs.push_back(random() % 1000);
            costs.push_back(random() % 20);
        }
    }

    // The cost from the arc's tail, given that from its head. kInfinite if the arc breaks the bottleneck's limit.
    Cost over(ArcId arc, std::uint32_t dimension, Cost at_head, Cost limit) const {
        if (at_head == kInfinite || costs[2 * arc + 1] > limit) return kInfinite;
        return dimension == 0 ? at_head + costs[2 * arc] : std::max(at_head, costs[2 * arc + 1]);
    }

    std::vector<Cost> distances(std::span<const NodeId> targets, std::uint32_t dimension, Cost limit) const {
        std::vector<Cost> best(kNodes, kInfinite);
        for (const NodeId target : targets) best[target] = 0;
        for (std::vector<Cost> before; before != best;) {
            before = best;
            for (ArcId arc = 0; arc < tails.size(); ++arc)
                best[tails[arc]] = std::min(best[tails[arc]], over(arc, dimension, best[arc / kDegree], limit));
        }
        return best;
    }

    std::vector<ArcId> first;
    std::vector<NodeId> tails;
    std::vector<Cost> costs;
};

void run_on_threads(std::size_t count, std::size_t /*arcs*/, const std::function<void(std::size_t)>& task) {
    std::vector<std::jthread> threads;
    for (std::size_t i = 0; i < count; ++i) threads.emplace_back(task, i);
}

TEST(BackwardSearches, AreConsistentAtEveryPauseAndExactInTheEnd) {
    const std::array<NodeId, 2> targets{7, 120};
    BackwardSearches searches;
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
        const RandomStar graph(seed);
        const std::array<Cost, 2> limits{kInfinite, seed % 4 < 2 ? kInfinite : 14};
        const ForwardStar incoming{graph.first.data(), graph.tails.data(), graph.costs.data(), 2};
        searches.start({RandomStar::kNodes, incoming, 0b10, targets, limits, 0b11, /*lazy=*/seed % 2 == 1});
        for (const std::size_t arcs : {std::size_t{10}, std::size_t{200}, std::size_t{kInfinite}}) {
            searches.grow(arcs, run_on_threads, [] { return false; });
            ASSERT_TRUE(arcs != 10 || !searches.finished());
            for (const std::uint32_t d : {0U, 1U}) {
                for (ArcId arc = 0; arc < graph.tails.size(); ++arc) {
                    const Cost at_head = searches.at(d, arc / RandomStar::kDegree);
                    ASSERT_LE(searches.at(d, graph.tails[arc]), graph.over(arc, d, at_head, limits[1]));
                }
            }
        }
        ASSERT_TRUE(searches.finished());
        for (const std::uint32_t d : {0U, 1U}) {
            const std::vector<Cost> expected = graph.distances(targets, d, limits[1]);
            for (NodeId node = 0; node < RandomStar::kNodes; ++node) ASSERT_EQ(searches.at(d, node), expected[node]);
        }
    }
}

}  // namespace
}  // namespace paretopath::kernels
