#include "paretopath/generate/models.h"
#include "paretopath/search/shortest/priorities.h"
#include "tests/support/brute_force.h"
#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

TEST(Packing, GivesTheWeightsOfThePapersTable1) {
    const Packing packing({12, 20, 14});  // the columns' totals
    const std::vector<std::pair<Costs, std::int64_t>> links{
        {{3, 4, 5}, 1605}, {{4, 3, 2}, 2098}, {{1, 6, 5}, 613}, {{4, 7, 2}, 2162}};
    Weight<1> sum;
    for (const auto& [costs, packed] : links) {
        EXPECT_EQ(packing.pack<1>(costs.data()).words[0], packed);
        sum = sum + packing.pack<1>(costs.data());
    }
    EXPECT_EQ(sum.words[0], 6478);
    EXPECT_EQ(Packing({Cost{1} << 40, Cost{1} << 21, 1}).words(), 2);
}

TEST(Ranked, ListsAllSimplePathsInOrder) {
    for (std::uint64_t seed = 0; seed < 500; ++seed) {
        Random random(seed, "ranked");
        // The large values need three words, or more with five criteria.
        const std::int64_t largest = std::array<std::int64_t, 3>{1, 5, 1'000'000'000'000}[seed % 3];
        const Graph graph = random_multigraph(random, 5, largest);
        const Query query{0, {static_cast<NodeId>(random.below(graph.nodes.count))}};
        const std::size_t count = std::array{1, 2, 3, 5}[random.below(4)];
        const bool limited = random.below(3) == 0;
        const auto k = static_cast<std::size_t>(random.below(2) == 0 ? random.between(1, 10) : 1'000'000);
        Options options{{"criteria", std::string("c1,c2,c3,c4,c5").substr(0, 3 * count - 1)}, {"k", std::to_string(k)}};
        if (limited) {
            options.add("max", fmt::format("c2={}", 2 * largest));
            options.add("max", "hops=4");
        }
        std::vector<Costs> expected;
        for (const Links& links : all_simple_paths(graph, 0, query.targets[0])) {
            if (limited && (total(graph, "c2", links) > 2 * largest || links.size() > 4)) continue;
            Costs& costs = expected.emplace_back();
            for (std::size_t d = 0; d < count; ++d) costs.push_back(total(graph, graph.columns[d].name, links));
        }
        std::ranges::sort(expected);
        expected.resize(std::min(k, expected.size()));
        for (const solve::Algorithm& algorithm : solve::find_problem("ranked").algorithms) {
            if (limited && algorithm.name == "yen") continue;
            options.set("algorithm", algorithm.name);
            std::vector<Costs> listed;
            for (const Path& path : solve("ranked", graph, query, options).answer.paths)
                listed.emplace_back(path.costs.data(), path.costs.data() + count);
            ASSERT_EQ(listed, expected) << algorithm.name << ", seed " << seed;
        }
    }
}

TEST(Ranked, CountsTheKnownNumbersOfPaths) {
    const Graph complete = graph_from("source,target\n0,1\n0,2\n0,3\n1,2\n1,3\n2,3\n");
    const Graph grid = generate("grid", {{"nodes", "25"}});
    for (const solve::Algorithm& algorithm : solve::find_problem("ranked").algorithms) {
        const Options options{{"criteria", "hops"}, {"k", "9000000000000000000"}, {"algorithm", algorithm.name}};
        EXPECT_EQ(solve("ranked", complete, {0, {3}}, options).answer.paths.size(), 5);
        EXPECT_EQ(solve("ranked", grid, {0, {24}}, options).answer.paths.size(), 8512);  // OEIS A007764
    }
}

TEST(Ranked, AgreesWithYenWhereRepairsArePostponed) {
    const Graph graph = generate("geometric", {{"nodes", "1200"}, {"links-per-node", "3"}, {"criteria", "2"}});
    for (NodeId target = 1; target < 7; ++target) {
        EXPECT_EQ(
            solve("ranked", graph, {0, {target}}, {{"criteria", "c1,c2"}, {"k", "60"}}).values(),
            solve("ranked", graph, {0, {target}}, {{"criteria", "c1,c2"}, {"k", "60"}, {"algorithm", "yen"}}).values());
    }
}

TEST(Ranked, RefusesWhatItCannotAnswerExactly) {
    const Graph graph = graph_from("source,target,bandwidth\n0,1,5\n");
    const auto message = [&](const Options& options) {
        return refusal([&] { solve("ranked", graph, {0, {1}}, options); });
    };
    EXPECT_THAT(message({{"criteria", "bandwidth"}, {"k", "1"}}), testing::HasSubstr("must be sums"));
    EXPECT_THAT(message({{"criteria", "hops"}, {"k", "0"}}), testing::HasSubstr("-k"));
    EXPECT_THAT(message({{"criteria", "hops"}, {"k", "1"}, {"max", "hops=1"}, {"algorithm", "yen"}}),
                testing::HasSubstr("cannot honour"));
}

}  // namespace
}  // namespace paretopath::test
