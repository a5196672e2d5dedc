#include "paretopath/constrained/multipliers.h"
#include "paretopath/generate/models.h"
#include "tests/support/brute_force.h"
#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::array kHeuristics{"bk-eb", "k-eb", "tamcra", "h-mcop", "bsa"};

Options with(Options options, std::string_view name, std::string_view value) {
    options.set(name, value);
    return options;
}

Solved constrained(std::string_view csv, const Options& options) {
    const Graph graph = graph_from(csv, {{"directed", ""}});
    return solve("constrained", graph, query_of(graph, "s", {"t"}), options);
}

TEST(Constrained, MatchesAllSimplePaths) {
    Random random(1, "constrained");
    for (int round = 0; round < 300; ++round) {
        const Graph graph = random_multigraph(random, 4, std::array<std::int64_t, 3>{2, 30, 1LL << 55}.at(round % 3));
        const Query query{0, {graph.nodes.count - 1}};
        std::vector<Links> paths = all_simple_paths(graph, 0, query.targets[0]);
        Options limits;
        const std::uint64_t count = round % 2 == 0 ? 2 : random.below(5);
        for (std::uint64_t c = 1, all = paths.size(); c <= count && all > 0; ++c) {
            const std::string column = "c" + std::to_string(c);
            const std::vector<Links> every = all_simple_paths(graph, 0, query.targets[0]);
            const std::int64_t limit = total(graph, column, every[random.below(all)]);
            limits.add("max", column + "=" + std::to_string(limit));
            std::erase_if(paths, [&](const Links& path) { return total(graph, column, path) > limit; });
        }
        std::vector<std::string> least_cost;
        std::vector<std::string> least_hops;
        if (!paths.empty()) {
            const auto cost = [&](const Links& path) { return total(graph, "c4", path); };
            least_cost = {std::to_string(cost(std::ranges::min(paths, {}, cost)))};
            least_hops = {std::to_string(std::ranges::min(paths, {}, &Links::size).size())};
        }
        for (const char* when : {"auto", "always", "never"}) {
            const Options options = with(limits, "lagrangian", when);
            ASSERT_EQ(solve("constrained", graph, query, options).values(), least_hops) << round << when;
            ASSERT_EQ(solve("constrained", graph, query, with(options, "minimize", "c4")).values(), least_cost)
                << round;
        }
        for (const char* algorithm : kHeuristics) {
            if (limits.all("max").size() != 2 && algorithm == std::string_view("bsa")) continue;
            const Status status =
                solve("constrained", graph, query, with(limits, "algorithm", algorithm)).answer.status;
            ASSERT_NE(status, paths.empty() ? Status::approximate : Status::no_path) << algorithm << round;
        }
    }
}

// The front of cost and limited columns holds the best path within any limits.
TEST(Constrained, AgreesWithTheParetoFrontOnAGrid) {
    const Graph grid = generate("grid", {{"nodes", "144"}, {"criteria", "3"}, {"correlation", "-0.4"}});
    const Query query{0, {143}};
    const std::vector<Path> front = solve("pareto", grid, query, {{"criteria", "c1,c2,c3"}}).answer.paths;
    for (Cost limit = 70; limit < 160; limit += 6) {
        const auto best =
            std::ranges::find_if(front, [&](const Path& p) { return std::max(p.costs[1], p.costs[2]) <= limit; });
        const std::string bound = std::to_string(limit);
        for (const char* when : {"auto", "always", "never"}) {
            const Options options{
                {"minimize", "c1"}, {"max", "c2=" + bound}, {"max", "c3=" + bound}, {"lagrangian", when}};
            EXPECT_EQ(solve("constrained", grid, query, options).values(),
                      best == front.end() ? std::vector<std::string>{} : std::vector{std::to_string(best->costs[0])});
        }
    }
}

TEST(Constrained, MinimisesBottlenecksAndProducts) {
    const std::string links =
        "source,target,delay,bandwidth,availability\ns,t,9,100,0.99\ns,t,4,50,0.9\ns,t,3,10,0.95\n";
    EXPECT_THAT(constrained(links, {{"minimize", "bandwidth"}, {"max", "delay=5"}}).values(), ElementsAre("50"));
    EXPECT_THAT(constrained(links, {{"minimize", "availability"}, {"max", "delay=5"}}).values(), ElementsAre("0.95"));
    EXPECT_THAT(constrained(links, {{"minimize", "delay"}, {"min", "availability=0.96"}}).values(), ElementsAre("9"));
}

// Costs 1 and 3 with excesses 1 and -1: the lines 1 + m and 3 - m meet at m = 1.
TEST(Constrained, MultipliersMaximiseTheBound) {
    EXPECT_THAT(constrained::best_multipliers({{1, 1}, {3, -1}}, 100), ElementsAre(testing::DoubleNear(1, 1e-9)));
    EXPECT_THAT(constrained::best_multipliers({{1, 1}}, 100), ElementsAre(testing::DoubleNear(100, 1e-9)));
    EXPECT_THAT(constrained::best_multipliers({{0, 1, -1}, {0, -1, 2}, {6, -1, -1}}, 100),
                ElementsAre(testing::DoubleNear(3, 1e-9), testing::DoubleNear(2, 1e-9)));
}

// Figure 1 of the paper has the paths 1-4, 1-2-4 and 1-2-3-4; a second link from 1 to 2 doubles two of them.
TEST(Constrained, KEbListsTheBestPathsOfEveryHopCount) {
    const std::string links = "source,target,w\ns,t,0.1\ns,2,0.1\n2,t,0.1\n2,3,0.1\n3,t,0.1\ns,2,0.15\n";
    const Options options{{"algorithm", "k-eb"}, {"minimize", "w"}};
    EXPECT_THAT(constrained(links, with(options, "k", "1")).values(), ElementsAre("0.1", "0.2", "0.3"));
    EXPECT_THAT(constrained(links, with(options, "k", "2")).values(), ElementsAre("0.1", "0.2", "0.25", "0.3", "0.35"));
    EXPECT_THAT(constrained(links, with(options, "max", "hops=2")).values(), ElementsAre("0.1", "0.2", "0.25"));
}

// Figure 4: from {0.4, 0.8, 0.9} and {0.3, 0.7, 0.9} the merge takes 0.3, 0.4 and 0.7.
TEST(Constrained, TheMergeOfFigureFour) {
    const std::string links = "source,target,w\ns,a,0.4\ns,a,0.8\ns,a,0.9\ns,b,0.3\ns,b,0.7\ns,b,0.9\na,t,0\nb,t,0\n";
    EXPECT_THAT(constrained(links, {{"algorithm", "k-eb"}, {"minimize", "w"}, {"k", "3"}}).values(),
                ElementsAre("0.3", "0.4", "0.7"));
}

TEST(Constrained, HeuristicsTellProofFromFailure) {
    const auto status = [](std::string_view rows, const char* algorithm, const char* k) {
        return constrained("source,target,a,b\n" + std::string(rows),
                           {{"max", "a=10"}, {"max", "b=10"}, {"algorithm", algorithm}, {"k", k}})
            .answer.status;
    };
    // Both paths cost more than f(c) = 2: Theorem 1.
    for (const char* algorithm : kHeuristics)
        EXPECT_EQ(status("s,t,12,9\ns,t,9,12\n", algorithm, "1"), Status::no_path);
    // The first pass meets only (11, 1). The second adds 0.8 to a's factor, and then (8, 8) is cheaper.
    EXPECT_EQ(status("s,t,11,1\ns,t,8,8\n", "k-eb", "1"), Status::unknown);
    EXPECT_EQ(status("s,t,11,1\ns,t,8,8\n", "bk-eb", "1"), Status::approximate);
    EXPECT_EQ(status("s,t,11,1\ns,t,8,8\n", "bsa", "100"), Status::approximate);
    // (9, 9) lies above the line from (11, 1) to (1, 11), where no weighted sum finds it.
    const char* hidden = "s,t,11,1\ns,t,1,11\ns,t,9,9\n";
    EXPECT_EQ(status(hidden, "bsa", "100"), Status::unknown);
    EXPECT_EQ(status(hidden, "bk-eb", "1"), Status::unknown);
    EXPECT_EQ(status(hidden, "bk-eb", "2"), Status::approximate);
    EXPECT_EQ(status(hidden, "h-mcop", "1"), Status::approximate);
    // The shorter sub-path (6, 1) is the one that cannot go on.
    const char* detour = "s,m,6,1\ns,m,1,7\nm,t,6,1\n";
    EXPECT_EQ(status(detour, "tamcra", "1"), Status::unknown);
    EXPECT_EQ(status(detour, "tamcra", "2"), Status::approximate);
}

// The first factor tried is about half a limit, which makes lengths of about 2^105. The way through m is the only
// one that fits, and is seen only if the search still orders such lengths.
TEST(Constrained, BsaOrdersLengthsPast64Bits) {
    const Solved solved = constrained("source,target,a,b\ns,t,11e15,1e15\ns,m,4e15,4e15\nm,t,4e15,4e15\n",
                                      {{"max", "a=10e15"}, {"max", "b=10e15"}, {"algorithm", "bsa"}});
    EXPECT_THAT(solved.values(), ElementsAre("2"));
}

TEST(Constrained, SaysWhichLimitIsAtFault) {
    const std::string links = "source,target,a,b\ns,t,1,5\ns,t,5,1\n";
    const auto refused = [&](const Options& options) { return refusal([&] { constrained(links, options); }); };
    EXPECT_THAT(constrained(links, {{"max", "a=0"}}).answer.reason,
                HasSubstr("a=0 cannot be met: the best possible is 1"));
    EXPECT_THAT(constrained(links, {{"max", "a=2"}, {"max", "b=2"}}).answer.reason, HasSubstr("not all at once"));
    EXPECT_THAT(refused({{"max", "a=2"}, {"link-min", "a=3"}}), HasSubstr("contradict"));
    EXPECT_THAT(refused({{"link-max", "a=2"}, {"link-min", "a=3"}}),
                HasSubstr("contradict each other: no link is at least 3 and at most 2"));
    EXPECT_THAT(refused({{"max", "a=2"}, {"algorithm", "bsa"}}), HasSubstr("two limits"));
    EXPECT_THAT(refused({{"minimize", "a"}, {"algorithm", "tamcra"}}), HasSubstr("cannot honour --minimize"));
    EXPECT_THAT(refused({{"k", "2"}}), HasSubstr("cannot honour -k"));
}

TEST(Constrained, ObeysTheMemoryLimit) {
    const Graph grid = generate("grid", {{"nodes", "2500"}, {"criteria", "3"}, {"correlation", "-0.5"}});
    const Options options{
        {"minimize", "c1"}, {"max", "c2=520"}, {"max", "c3=520"}, {"lagrangian", "never"}, {"memory-limit", "2M"}};
    EXPECT_EQ(solve("constrained", grid, {0, {2499}}, options).answer.status, Status::partial);
}

}  // namespace
}  // namespace paretopath::test
