#include "paretopath/search/shortest/bidirectional_dijkstra.h"

#include "tests/support/brute_force.h"
#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

TEST(BidirectionalDijkstra, AgreesWithBellmanFordOnSumsAndBottlenecks) {
    const solve::Problem& problem = solve::find_problem("pareto");
    BidirectionalDijkstra search;
    for (const char* kind : {"waxman", "netmaker", "rmat", "grid"}) {
        const Graph graph = generate(kind, {{"nodes", "1024"}, {"criteria", "2"}, {"max-cost", "20"}});
        const Model model = solve::build_model(problem, graph, problem.read({{"criteria", "c1,c2:min"}}));
        for (const std::uint32_t d : {0U, 1U}) {
            const Costs best = bellman_ford(model.network, d, {5});
            for (NodeId target = 0; target + 1 < graph.nodes.count; target += 5) {
                ASSERT_EQ(search.find(model.network, d, {5, {target, target + 1}}),
                          std::min(best[target], best[target + 1]))
                    << kind << ' ' << target;
            }
        }
    }
}

}  // namespace
}  // namespace paretopath::test
