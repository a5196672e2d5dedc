// What small graphs never reach: growing bounds, contraction, threads, reused workspaces and budgets.
#include "paretopath/generate/models.h"
#include "paretopath/solve/threads.h"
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
                         problem.read({{"split", "always"}, {"verify", ""}}), 1);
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
    }
}

}  // namespace
}  // namespace paretopath::test
