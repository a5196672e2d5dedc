#include "paretopath/base/storage/hash.h"
#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Solved from_a_to_c(std::string_view csv, const Options& options) {
    const Graph graph = graph_from(csv);
    return solve("pareto", graph, query_of(graph, "a", {"c"}), options);
}

constexpr std::string_view kFourWays = "source,target,delay,cost\na,c,1,100\na,c,3,30\na,c,6,20\na,c,10,0\n";

TEST(ParetoValues, DecimalsTieExactly) {
    const Solved solved =
        from_a_to_c("source,target,x\na,b,0.1\nb,c,0.2\na,c,0.3\n", {{"criteria", "x"}, {"ties", ""}});
    EXPECT_THAT(solved.values(), ElementsAre("0.3", "0.3"));
}

TEST(ParetoValues, TheDigestDependsOnTheValuesAlone) {
    for (const std::string other_link : {"", "x,y,0.001,7\n"}) {
        const Solved solved = from_a_to_c("source,target,delay,bandwidth\na,c,3,8\na,c,3.9,30\n" + other_link,
                                          {{"criteria", "delay,bandwidth"}});
        EXPECT_EQ(digest(solved.model, solved.answer), hash_text("3 8\n3.9 30\n"));
    }
}

TEST(ParetoValues, SumsPassThirtyTwoBitsWithoutWrapping) {
    const auto* const csv = "source,target,x,y\na,b,4000000000,1\nb,c,4000000000,1\na,c,1,9000000000\n";
    EXPECT_THAT(from_a_to_c(csv, {{"criteria", "x,y"}}).values(), ElementsAre("1 9000000000", "8000000000 2"));
}

TEST(ParetoValues, ProductsAreBetterWhenHigher) {
    const auto* const csv = "source,target,availability,cost\na,b,0.9,1\nb,c,0.9,1\na,c,0.8,1\na,c,0.7,1\n";
    EXPECT_THAT(from_a_to_c(csv, {{"criteria", "availability,cost"}}).values(), ElementsAre("0.81 2", "0.8 1"));
    EXPECT_THAT(from_a_to_c(csv, {{"criteria", "cost"}, {"min", "availability=0.81"}}).values(), ElementsAre("2"));
}

TEST(ParetoLimits, NoPathNamesTheLimitAndTheBestPossible) {
    EXPECT_THAT(from_a_to_c(kFourWays, {{"criteria", "cost"}, {"max", "delay=0.5"}}).answer.reason,
                HasSubstr("--max delay=0.5 cannot be met: the best possible is 1"));
    EXPECT_THAT(from_a_to_c(kFourWays, {{"criteria", "cost"}, {"max", "delay=2"}, {"max", "cost=50"}}).answer.reason,
                HasSubstr("not all at once"));
    EXPECT_THAT(from_a_to_c(kFourWays, {{"criteria", "cost"}, {"link-min", "delay=11"}}).answer.reason,
                HasSubstr("left out"));
    EXPECT_THAT(refusal([] {
                    from_a_to_c(kFourWays, {{"criteria", "cost"}, {"min", "delay=2"}});
                }),
                HasSubstr("only --max"));
}

TEST(ParetoPick, ChoosesByWeightsOrAtTheKnee) {
    // Scaled to their ranges the four score 1, 0.52, 0.76 and 1.
    EXPECT_THAT(from_a_to_c(kFourWays, {{"criteria", "delay,cost"}, {"pick", "knee"}}).values(), ElementsAre("3 30"));
    EXPECT_THAT(from_a_to_c(kFourWays, {{"criteria", "delay,cost"}, {"pick", "delay=1,cost=1"}}).values(),
                ElementsAre("10 0"));
    EXPECT_THAT(from_a_to_c(kFourWays, {{"criteria", "delay,cost"}, {"pick", "delay=40,cost=1"}}).values(),
                ElementsAre("1 100"));
    EXPECT_THAT(refusal([] {
                    from_a_to_c(kFourWays, {{"criteria", "delay,cost"}, {"pick", "dely=1"}});
                }),
                HasSubstr("'delay'"));
}

TEST(ParetoTies, TheCapIsReportedOnlyWhenItStrikes) {
    const auto* const csv = "source,target,x\na,c,1\na,c,1\na,c,1\n";
    EXPECT_EQ(from_a_to_c(csv, {{"criteria", "x"}, {"ties", ""}, {"max-ties", "2"}}).answer.status, Status::complete);
    const Answer capped = from_a_to_c(csv, {{"criteria", "x"}, {"ties", ""}, {"max-ties", "1"}}).answer;
    EXPECT_EQ(capped.status, Status::partial);
    EXPECT_EQ(capped.paths.size(), 2);
}

TEST(ParetoTies, AFreeDeadEndIsNotExplored) {
    // A clique of 20 at no cost hangs off the source; it has some 10^17 simple paths.
    std::string csv = "source,target,x\na,c,1\n";
    for (int i = 0; i < 20; ++i) {
        csv += fmt::format("a,{},0\n", i);
        for (int j = 0; j < i; ++j) csv += fmt::format("{},{},0\n", i, j);
    }
    EXPECT_EQ(from_a_to_c(csv, {{"criteria", "x"}, {"ties", ""}, {"time-limit", "60"}}).answer.status,
              Status::complete);
}

TEST(ParetoOptions, WhatAnAlgorithmCannotHonourIsRefused) {
    EXPECT_THAT(refusal([] {
                    from_a_to_c(kFourWays, {{"criteria", "cost"}, {"algorithm", "bmt"}, {"epsilon", "1"}});
                }),
                HasSubstr("cannot honour"));
    EXPECT_THAT(refusal([] {
                    from_a_to_c(kFourWays, {{"criteria", "cost"}, {"ties", ""}, {"epsilon", "1"}});
                }),
                HasSubstr("exclude"));
}

TEST(Verifier, RejectsEachKindOfWrongAnswer) {
    const Solved solved = from_a_to_c("source,target,x,y\na,b,1,5\nb,c,1,5\na,c,3,3\na,c,4,4\n", {{"criteria", "x,y"}});
    const auto rejects = [&](const std::function<void(std::vector<Path>&)>& spoil) {
        Answer answer = solved.answer;
        spoil(answer.paths);
        try {
            verify(solve::find_problem("pareto"), solved.model, {}, {0, {2}}, answer);
        } catch (const CheckFailed&) {
            return true;
        }
        return false;
    };
    EXPECT_FALSE(rejects([](auto&) {}));
    EXPECT_TRUE(rejects([](auto& paths) { ++paths[0].costs[1]; }));
    EXPECT_TRUE(rejects([](auto& paths) { std::ranges::reverse(paths[0].links); }));
    EXPECT_TRUE(rejects([](auto& paths) { paths[0].links.pop_back(); }));
    EXPECT_TRUE(rejects([](auto& paths) { std::swap(paths[0], paths[1]); }));
    EXPECT_TRUE(rejects([](auto& paths) { paths.push_back({2, {3}, {4, 4}, {}}); }));
}

}  // namespace
}  // namespace paretopath::test
