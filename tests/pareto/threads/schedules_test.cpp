// Seeded random schedules on graphs of hundreds to thousands of nodes, with the options that change the network.
//
// The grain is drawn too. When a search is cut into strips depends on how its effort compares with the grain, and a
// grain of 1 cuts every search at once. --gtest_random_seed=N draws other cases.
#include "paretopath/base/random.h"
#include "tests/support/fixtures.h"
#include "tests/support/pools.h"

namespace paretopath::test {
namespace {

template <class T>
T any_of(Random& random, std::initializer_list<T> choices) {
    return choices.begin()[random.below(choices.size())];
}

Graph draw_graph(Random& random) {
    const std::string model = any_of(random, {"barabasi", "waxman", "geometric"});
    const std::uint64_t nodes = model == "geometric" ? 100 + random.below(150) : 300 + random.below(2000);
    return generate(model, {{"nodes", std::to_string(nodes)},
                            {"criteria", "4"},
                            {"max-cost", any_of(random, {"3", "30", "100000"})},
                            {"seed", std::to_string(random.below(1'000'000))}});
}

Request draw_request(Random& random, NodeId nodes) {
    ParetoOptions options{.criteria = {"c1", "c2", "c3"}};
    if (random.below(3) == 0) options.criteria.emplace_back("c4", any_of(random, {Kind::sum, Kind::max}));
    Request request{options, {.verify = true}, {}};
    for (std::uint64_t left = random.below(2) * 15; left > 0; --left)
        request.search.no_through.emplace_back(static_cast<std::int64_t>(random.below(nodes)));
    for (const NodeId node : random.distinct(static_cast<NodeId>(random.below(2) * nodes / 4), nodes))
        request.search.node_values.push_back({std::int64_t{node}, "c2", random.between(0, 3)});
    return request;
}

class RandomSchedules : public testing::TestWithParam<int> {};

TEST_P(RandomSchedules, GiveTheFrontOfBmt) {
    using Strategy = ParetoOptions::Strategy;
    const solve::Problem& problem = solve::find_problem("pareto");
    Random random(1000 * GTEST_FLAG_GET(random_seed) + GetParam(), "schedules");
    const Graph graph = draw_graph(random);
    Request request = draw_request(random, graph.nodes.count);
    const Model model = solve::build_model(problem, graph, request);
    std::vector<std::pair<Query, std::vector<Costs>>> fronts;
    solve::Runner reference(problem, problem.algorithm("bmt"), model, request, 1);
    for (const NodeId targets : {1U, 2U}) {
        const Query query{static_cast<NodeId>(random.below(graph.nodes.count)),
                          random.distinct(targets, graph.nodes.count)};
        fronts.emplace_back(query, costs_in(reference.solve(query)));
    }

    std::size_t most_threads = 0;
    auto& options = std::get<ParetoOptions>(request.problem);
    for (std::size_t grain = 1; grain < 40'000; grain = 2 * grain + random.below(grain)) {
        options.strategy = any_of(random, {Strategy::automatic, Strategy::forward, Strategy::zones, Strategy::zones});
        options.contract = any_of(random, {When::automatic, When::always});
        const int workers = any_of(random, {2, 3, 8, 64});
        const bool on_threads = workers <= 3 && random.below(2) == 0;
        std::shared_ptr<TaskPool> pool = std::make_shared<ShuffledPool>(workers, random.below(1000), grain);
        if (on_threads) pool = std::make_shared<PlainThreadPool>(workers, grain);
        solve::Runner runner(problem, problem.algorithm("astar"), model, request, pool);
        for (const auto& [query, front] : fronts) {
            const Answer answer = runner.solve(query);
            ASSERT_EQ(costs_in(answer), front) << "with a grain of " << grain;
            most_threads = std::max(most_threads, answer.work.search_threads);
        }
    }
    EXPECT_GT(most_threads, 1);
}

INSTANTIATE_TEST_SUITE_P(Astar, RandomSchedules, testing::Range(0, 8));

}  // namespace
}  // namespace paretopath::test
