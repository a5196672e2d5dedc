// The two-sided search on graphs where its sectors, radii and joins matter, against label-correcting baselines.
#include "paretopath/base/random.h"
#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

struct Terrain {
    const char *name, *model, *nodes, *criteria;
    std::int64_t least, most;  // of the links' values
    bool directed = false;
    const char* limit = nullptr;
};

Graph graph_of(const Terrain& terrain) {
    Graph graph = generate(terrain.model, {{"nodes", terrain.nodes}, {"criteria", "4"}});
    Random random(1, terrain.name);
    for (Column& column : graph.columns) {
        std::vector<std::int64_t> values(graph.link_count());
        for (std::int64_t& value : values) value = random.between(terrain.least, terrain.most);
        column.values = std::move(values);
    }
    if (!terrain.directed) return graph;
    // The generators link new nodes to old ones, which would leave no cycle.
    std::vector<NodeId> tails(graph.tail.begin(), graph.tail.end());
    std::vector<NodeId> heads(graph.head.begin(), graph.head.end());
    for (LinkId link = 0; link < graph.link_count(); link += 2) std::swap(tails[link], heads[link]);
    graph.tail = std::move(tails);
    graph.head = std::move(heads);
    graph.directed = true;
    return graph;
}

class HalvesAgreeWithTheBaseline : public testing::TestWithParam<Terrain> {};

TEST_P(HalvesAgreeWithTheBaseline, AsDoTheOtherStrategies) {
    const solve::Problem& problem = solve::find_problem("pareto");
    Options options{{"criteria", GetParam().criteria}, {"verify", ""}};
    if (GetParam().limit != nullptr) options.add("max", GetParam().limit);
    const Model model = solve::build_model(problem, graph_of(GetParam()), problem.read(options));
    solve::Runner baseline(problem, problem.algorithm("pareto-bfs"), model, problem.read(options), 1);
    std::vector<solve::Runner> runners;
    std::vector<std::string> strategies{"halves", "forward"};
    const auto sums =
        std::ranges::count(std::span(model.criteria).first(model.objectives), Kind::sum, &Criterion::kind);
    if (model.network.bottlenecks != 0) strategies.emplace_back("bands");
    if (sums >= 2) strategies.emplace_back("zones");
    options.set("stats");
    for (const std::string& strategy : strategies) {
        options.set("strategy", strategy);
        runners.emplace_back(problem, problem.algorithm("astar"), model, problem.read(options), 1);
    }
    Random random(2, "queries");
    std::size_t paths = 0;
    for (NodeId round = 0; round < 8; ++round) {
        const NodeId nodes = model.graph.nodes.count;
        const Query query{static_cast<NodeId>(random.below(nodes)), random.distinct(1 + round % 2, nodes)};
        const auto expected = costs_in(baseline.solve(query));
        for (std::size_t i = 0; i < runners.size(); ++i) {
            const Answer answer = runners[i].solve(query);
            ASSERT_EQ(costs_in(answer), expected) << strategies[i] << " in round " << round;
            ASSERT_THAT(answer.work.plans, testing::StartsWith(strategies[i]));
        }
        paths += expected.size();
    }
    EXPECT_GT(paths, 8);
}

INSTANTIATE_TEST_SUITE_P(
    Pareto, HalvesAgreeWithTheBaseline,
    testing::Values(Terrain{"Ties", "barabasi", "700", "c1,c2,c3:min", 1, 3},
                    Terrain{"ZeroCosts", "waxman", "600", "c1,c2,c3:min", 0, 2},
                    Terrain{"Directed", "waxman", "900", "c1,c2,c3:min", 1, 50, true},
                    Terrain{"EqualWidths", "barabasi", "700", "c1,hops,c3:max", 7, 8},
                    Terrain{"TwoSums", "waxman", "800", "c1,c2", 0, 1000},
                    Terrain{"ThreeSums", "barabasi", "500", "c1,c2,c3,c4:min", 1, 30},
                    Terrain{"HugeValues", "waxman", "400", "c1,c2,c3:min", 0, 1'000'000'000'000'000},
                    Terrain{"AroundTwoToThe31", "waxman", "400", "c1,c2:min", 100'000'000, 900'000'000},
                    Terrain{"SumsAroundTwoToThe31", "waxman", "300", "c1,c2,c3", 100'000'000, 900'000'000},
                    Terrain{"NearlyEqualHugeValues", "grid", "49", "c1,c2,c3", 20'000'000'000'000'000,
                            20'000'000'000'000'090},
                    Terrain{"SumsOfZeros", "grid", "144", "c1,c2,c3", 0, 1},
                    Terrain{"LimitOnACriterion", "waxman", "600", "c1,c2,c3:min", 1, 20, false, "c1=60"},
                    Terrain{"LimitOnAnother", "barabasi", "500", "c1,c3:min", 1, 20, false, "c2=45"}),
    [](const auto& test) { return test.param.name; });

TEST(Halves, CutShortTheyListOnlyPathsOfTheFront) {
    const Graph graph = generate("waxman", {{"nodes", "4000"}, {"assign", "backbone"}});
    const Query query{3999, {3000}};
    Options options{{"criteria", "delay,cost,bandwidth"}, {"strategy", "forward"}};
    const auto front = costs_in(solve("pareto", graph, query, options).answer);
    options.set("strategy", "halves");
    const std::size_t peak = solve("pareto", graph, query, options).answer.work.peak_bytes;
    std::size_t proved = 0;
    for (std::size_t eighths = 1; eighths < 8; ++eighths) {
        options.set("memory-limit", std::to_string(peak * eighths / 8));
        const Answer cut = solve("pareto", graph, query, options).answer;
        EXPECT_EQ(cut.status, Status::partial);
        EXPECT_TRUE(std::ranges::includes(front, costs_in(cut))) << eighths;
        proved += cut.paths.size();
    }
    EXPECT_GT(proved, 0);
}

TEST(PerTarget, ManyTargetsShareOneSearchAndKeepTheirFronts) {
    const Graph graph = generate("barabasi", {{"nodes", "3000"}, {"assign", "backbone"}});
    Query query{0, Random(3, "targets").distinct(800, graph.nodes.count)};
    Options options{{"criteria", "delay,bandwidth"}, {"per-target", ""}, {"stats", ""}};
    const Answer shared = solve("pareto", graph, query, options).answer;
    EXPECT_THAT(shared.work.plans, testing::HasSubstr("one search serves"));
    options.set("strategy", "halves");
    const Answer one_by_one = solve("pareto", graph, query, options).answer;
    EXPECT_EQ(costs_in(shared), costs_in(one_by_one));
    EXPECT_TRUE(std::ranges::equal(shared.paths, one_by_one.paths, {}, &Path::target, &Path::target));
}

}  // namespace
}  // namespace paretopath::test
