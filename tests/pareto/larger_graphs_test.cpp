// What small graphs never reach: growing bounds, contraction, threads, reused workspaces and budgets.
#include "paretopath/generate/models.h"
#include "paretopath/search/shortest/lower_bounds.h"
#include "paretopath/solve/threads.h"
#include "tests/support/brute_force.h"
#include "tests/support/fixtures.h"
#include "tests/support/pools.h"

namespace paretopath::test {
namespace {

struct Family {
    const char *model, *nodes, *criteria, *reference;
};

class AgreesWithALabelCorrectingSearch : public testing::TestWithParam<Family> {};

TEST_P(AgreesWithALabelCorrectingSearch, QueryAfterQuery) {
    const solve::Problem& problem = solve::find_problem("pareto");
    const Graph graph =
        generate(GetParam().model, {{"nodes", GetParam().nodes}, {"criteria", "4"}, {"max-cost", "100"}});
    const Request options = problem.read({{"criteria", GetParam().criteria}, {"verify", ""}});
    const Model model = solve::build_model(problem, graph, options);
    const solve::ThreadBudget threads(5);
    solve::Runner reference(problem, problem.algorithm(GetParam().reference), model, options, 1);
    std::vector<solve::Runner> runners;
    runners.emplace_back(problem, problem.algorithm("astar"), model, options, 1);
    runners.emplace_back(problem, problem.algorithm("astar"), model,
                         problem.read({{"contract", "always"}, {"verify", ""}}), std::make_shared<EagerPool>(3, 64));
    runners.emplace_back(problem, problem.algorithm("astar"), model,
                         problem.read({{"strategy", splitting_strategy(model)}, {"verify", ""}}), 1);
    runners.emplace_back(problem, problem.algorithm("astar"), model,
                         problem.read({{"strategy", "forward"}, {"bounds", "whole"}, {"verify", ""}}), 1);
    runners.emplace_back(problem, problem.algorithm("astar"), model,
                         problem.read({{"strategy", "halves"}, {"verify", ""}}), std::make_shared<EagerPool>(2, 64));
    if (std::string_view(GetParam().reference) == "bmt")
        runners.emplace_back(problem, problem.algorithm("bmt-parallel"), model, options, 5);
    Random random(1, "queries");
    for (NodeId round = 0; round < 4; ++round) {
        const Query query{static_cast<NodeId>(random.below(graph.nodes.count)),
                          random.distinct(1 + round % 3, graph.nodes.count)};
        const auto expected = costs_in(reference.solve(query));
        for (solve::Runner& runner : runners) ASSERT_EQ(costs_in(runner.solve(query)), expected) << round;
    }
}

INSTANTIATE_TEST_SUITE_P(Pareto, AgreesWithALabelCorrectingSearch,
                         testing::Values(Family{"barabasi", "2600", "c1,c2,c3", "bmt"},
                                         Family{"barabasi", "1000", "c1,bandwidth,c2", "bmt"},
                                         Family{"barabasi", "400", "bandwidth,c1:max,c2,c3", "bmt"},
                                         Family{"barabasi", "2000", "c1:min,c2:max", "pareto-bfs"},
                                         Family{"grid", "1600", "c1,c2", "pareto-bfs"},
                                         Family{"grid", "100", "c1,c2,c3,c4", "pareto-bfs"},
                                         Family{"netmaker", "300", "c1,c2,hops", "pareto-bfs"}),
                         [](const auto& test) { return fmt::format("{}{}", test.param.model, test.param.nodes); });

TEST(ParetoThreads, EpsilonPicksTheSameVectorsUnderAnySchedule) {
    const Graph graph = generate("grid", {{"nodes", "64"}, {"criteria", "5"}, {"correlation", "-0.2"}});
    for (const char* criteria : {"c1,c2,c3", "c1,c2,c3,c4,c5"}) {
        const Options options{{"criteria", criteria}, {"epsilon", "0.1"}};
        const auto alone = costs_in(solve("pareto", graph, {0, {63}}, options).answer);
        for (const int workers : {2, 7, 64}) {
            const Answer answer =
                solve("pareto", graph, {0, {63}}, options, std::make_shared<ShuffledPool>(workers, 1)).answer;
            EXPECT_EQ(costs_in(answer), alone) << criteria;
            EXPECT_GT(answer.work.search_threads, 1);
        }
    }
}

TEST(Pareto, TheDoublingFamilyHasTwoToTheStagesPaths) {
    const Graph graph = generate("doubling", {{"stages", "9"}});
    for (const solve::Algorithm& algorithm : solve::find_problem("pareto").algorithms) {
        const Options options{{"criteria", "c1,c2"}, {"algorithm", algorithm.name}};
        EXPECT_EQ(solve("pareto", graph, {0, {graph.nodes.count - 1}}, options).answer.paths.size(), 512)
            << algorithm.name;
    }
}

TEST(ParetoBudget, WhatIsCutShortIsPartOfTheFront) {
    const Graph graph = generate("grid", {{"nodes", "289"}, {"correlation", "-0.3"}});
    const Query query{0, {graph.nodes.count - 1}};
    const Answer whole = solve("pareto", graph, query, {{"criteria", "c1,c2,c3"}}).answer;
    const auto all = costs_in(whole);
    for (const solve::Algorithm& algorithm : solve::find_problem("pareto").algorithms) {
        const std::string limit = std::to_string(whole.work.peak_bytes / 2);
        const Answer cut = solve("pareto", graph, query,
                                 {{"criteria", "c1,c2,c3"}, {"algorithm", algorithm.name}, {"memory-limit", limit}})
                               .answer;
        EXPECT_EQ(cut.status, Status::partial) << algorithm.name;
        EXPECT_THAT(cut.reason, testing::HasSubstr("memory limit"));
        EXPECT_TRUE(std::ranges::includes(all, costs_in(cut))) << algorithm.name;
        // The baselines correct their labels, so they can prove next to nothing before their end.
        EXPECT_TRUE(algorithm.name != "astar" || !cut.paths.empty());
    }
}

// Above 30,000 nodes the lower bounds of a small world come from the lazy form of Dijkstra's algorithm.
TEST(LazyBounds, AreTheDistancesOfBellmanFordAndGuideToTheFrontOfBmt) {
    const Graph graph = generate("barabasi", {{"nodes", "31000"}, {"assign", "backbone"}});
    const Query query{30'999, {30'000, 20'000}};
    const Solved reference = solve("pareto", graph, query, {{"criteria", "delay,bandwidth"}, {"algorithm", "bmt"}});
    const Network& network = reference.model.network;
    ASSERT_EQ(network.shape, Shape::small_world);
    for (const char* strategy : {"forward", "bands"}) {
        const Options options{{"criteria", "delay,bandwidth"}, {"strategy", strategy}};
        EXPECT_EQ(costs_in(solve("pareto", graph, query, options).answer), costs_in(reference.answer)) << strategy;
    }

    const std::array distances{bellman_ford(network, 0, query.targets), bellman_ford(network, 1, query.targets)};
    const ResourceLimits unlimited;
    Budget budget(unlimited);
    LowerBounds bounds;
    bounds.start(network, query.targets, reference.model.limits);
    for (const std::size_t arcs : {std::size_t{3000}, std::size_t{kInfinite}}) {
        bounds.grow(arcs, TaskPool::one_thread(), budget);
        ASSERT_EQ(bounds.finished(), arcs == kInfinite);
        std::size_t wrong = 0;
        for (NodeId node = 0; node < network.node_count; ++node) {
            for (const std::uint32_t d : {0U, 1U}) {
                const Cost bound = bounds.at(d, node);
                wrong += (bounds.finished() ? bound != distances[d][node] : bound > distances[d][node]) ? 1 : 0;
            }
        }
        EXPECT_EQ(wrong, 0) << arcs;
    }
}

// With n links in a bundle, turning back over it would make n^2 labels.
TEST(Bundles, AreNotTriedBackward) {
    constexpr std::size_t kLinks = 500;
    std::string table = "source,target,cost,delay,bandwidth,start,end\ns,a,1,1,1,0,9\nb,c,1,1,1,0,9\nc,t,1,1,1,0,9\n";
    for (std::size_t i = 0; i < kLinks; ++i) table += fmt::format("a,b,{},{},1,0,9\n", 1 + i, kLinks - i);
    const Graph graph = graph_from(table);
    const Query query = query_of(graph, "s", {"t"});
    const Options demand{{"bandwidth", "1"}, {"duration", "1"}, {"earliest", "0"}};
    for (const Solved& solved : {solve("pareto", graph, query, {{"criteria", "cost,delay"}, {"strategy", "forward"}}),
                                 solve("plan", graph, query, demand)}) {
        EXPECT_EQ(solved.answer.paths.size(), kLinks);
        EXPECT_LT(solved.answer.work.labels_made, 30 * kLinks);
    }
}

}  // namespace
}  // namespace paretopath::test
