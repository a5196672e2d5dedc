// What the strips' clocks rely on, checked arc by arc.
#include "paretopath/pareto/forward/parallel/strip_layout.h"

#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

void check_layout(const Network& network, const std::vector<NodeId>& targets, std::size_t arcs_of_bounds) {
    const pareto::SearchTask task{.network = &network, .query = {0, targets}, .limits = {kInfinite}};
    const ResourceLimits unlimited;
    Budget budget(unlimited);
    LowerBounds bounds;
    bounds.start(network, targets, task.limits);
    bounds.grow(arcs_of_bounds, TaskPool::one_thread(), budget);
    std::vector<pareto::StripLayout::Work> work;
    for (NodeId node = 0; node < network.node_count; node += 3) work.push_back({node, 1});
    pareto::StripLayout layout(kMaxPathCost);
    layout.cut(task, bounds, work, 12, TaskPool::one_thread());
    const pareto::StripId* const strip_of = layout.strip_of_nodes();
    ASSERT_GT(layout.feeders().size(), 1);
    for (const NodeId target : targets) ASSERT_EQ(strip_of[target] + 1U, layout.feeders().size()) << target;
    for (NodeId tail = 0; tail < network.node_count; ++tail) {
        if (std::ranges::binary_search(targets, tail)) continue;
        for (ArcId arc = network.forward.begin(tail); arc < network.forward.end(tail); ++arc) {
            const NodeId head = network.forward.head[arc];
            if (strip_of[head] == strip_of[tail]) continue;
            const auto& feeders = layout.feeders()[strip_of[head]];
            const auto feeder = std::ranges::find(feeders, strip_of[tail], &pareto::Feeder::strip);
            ASSERT_TRUE(feeder != feeders.end());
            ASSERT_LE(feeder->lookahead, *network.forward.cost(arc) + bounds.at(0, head) - bounds.at(0, tail));
            ASSERT_TRUE(strip_of[tail] < strip_of[head] || feeder->lookahead > 0);
        }
    }
}

TEST(StripLayout, NoArcGainsLessThanItsFeederSaysAndTheTargetsComeLast) {
    const Graph graph = generate("grid", {{"nodes", "32400"}, {"criteria", "1"}});
    const solve::Problem& problem = solve::find_problem("pareto");
    Network network = solve::build_model(problem, graph, problem.read({{"criteria", "c1"}})).network;
    check_layout(network, {5, 20'000}, kInfinite);
    check_layout(network, {5, 20'000}, 30'000);
    network.shape = Shape::small_world;  // whose bounds are lazy, and stop at the targets themselves
    std::vector<NodeId> targets;
    for (NodeId node = 0; node < network.node_count; node += 30) targets.push_back(node);
    check_layout(network, targets, 100);
}

}  // namespace
}  // namespace paretopath::test
