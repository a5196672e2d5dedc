#include <set>

#include "paretopath/base/text.h"
#include "paretopath/generate/models.h"
#include "tests/support/brute_force.h"
#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using PairPoints = std::vector<std::pair<Cost, std::uint32_t>>;

constexpr std::array kPairAlgorithms{"exact", "labels", "branching", "partners", "brra"};

PairPoints points_of(const Answer& answer) {
    PairPoints points;
    for (const Pair& pair : answer.pairs) points.emplace_back(pair.cost, pair.shared);
    return points;
}

Answer protect(std::string_view csv, const Options& options = {}) {
    const Graph graph = graph_from(csv, {{"directed", ""}});
    return solve("protect", graph, query_of(graph, "s", {"t"}), options).answer;
}

std::vector<std::string> field_of(const std::vector<Field>& fields, std::string_view name) {
    const auto field = std::ranges::find(fields, name, &Field::name);
    return field == fields.end() ? std::vector<std::string>{"absent"} : field->values;
}

// Figure 1 of Craveirinha et al., with s for 1 and t for 4.
constexpr std::string_view kFigureOne =
    "source,target,cost,srlg\ns,2,1,r g\ns,3,1,g\n2,3,1,g\n3,2,1,g\n2,t,1,b\n3,t,1,r\n";

TEST(Protect, FigureOneOfThePaper) {
    for (const char* algorithm : kPairAlgorithms) {
        const Answer answer = protect(kFigureOne, {{"algorithm", algorithm}});
        EXPECT_EQ(points_of(answer), (PairPoints{{4, 2}, {5, 1}})) << algorithm;
        EXPECT_THAT(field_of(answer.fields, "unavoidable_risks"), ElementsAre("g"));
        // Its efficient set, without the mirror images: (p1, p2), (p2, p2) and (p2, p4).
        EXPECT_EQ(points_of(protect(kFigureOne, {{"algorithm", algorithm}, {"ties", ""}})),
                  (PairPoints{{4, 2}, {4, 2}, {5, 1}}));
    }
}

TEST(Protect, ChoosesAmongThePairs) {
    EXPECT_EQ(points_of(protect(kFigureOne, {{"choose", "fewest"}})), (PairPoints{{5, 1}}));
    EXPECT_EQ(points_of(protect(kFigureOne, {{"within", "1"}})), (PairPoints{{4, 2}, {5, 1}}));
    EXPECT_EQ(points_of(protect(kFigureOne, {{"choose", "fewest"}, {"max-cost", "4.5"}})), (PairPoints{{4, 2}}));
    const Answer too_dear = protect(kFigureOne, {{"max-cost", "3"}});
    EXPECT_EQ(too_dear.status, Status::no_path);
    EXPECT_THAT(too_dear.reason, HasSubstr("the best possible is 4"));
    const Answer capped = protect(kFigureOne, {{"ties", ""}, {"max-ties", "1"}});
    EXPECT_EQ(capped.status, Status::partial);
    EXPECT_EQ(points_of(capped), (PairPoints{{4, 2}, {5, 1}}));
}

TEST(Protect, SaysWhyNoPairSharesSoLittle) {
    EXPECT_EQ(points_of(protect(kFigureOne, {{"max-shared", "1"}})), (PairPoints{{5, 1}}));
    const Answer unavoidable = protect(kFigureOne, {{"max-shared", "0"}});
    EXPECT_EQ(unavoidable.status, Status::no_path);
    EXPECT_THAT(unavoidable.reason, HasSubstr("every path has 'g'"));
    // Each risk can be avoided, but any two of the links share one.
    const Answer pairwise =
        protect("source,target,cost,srlg\ns,t,1,a b\ns,t,1,b c\ns,t,1,a c\n", {{"max-shared", "0"}});
    EXPECT_EQ(pairwise.status, Status::no_path);
    EXPECT_THAT(pairwise.reason, HasSubstr("every pair shares more"));
    EXPECT_THAT(protect(kFigureOne, {{"max", "cost=1"}}).reason, HasSubstr("the best possible is 2"));
}

// Section 3.5: one shared risk of 0.60% is worse than two of 0.05% and 0.06%, which make 0.11%.
TEST(Protect, TheMostAvailablePairNeedNotShareTheFewestRisks) {
    const Scratch scratch;
    Options given{
        {"probabilities", scratch.write("p.csv", "risk,probability\np1,0.0060\np2,0.05%\np3,0.0006\n").string()},
        {"default-probability", "0"},
        {"max-cost", "10"}};
    // Within the cap, the dear link can go only with the cheapest.
    const std::string links = "source,target,cost,srlg\ns,t,1,p1 p2 p3\ns,t,2,p2 p3\ns,t,9,p1\n";
    const Answer front = protect(links, given);
    ASSERT_EQ(points_of(front), (PairPoints{{2, 3}, {3, 2}, {10, 1}}));
    EXPECT_THAT(field_of(front.pairs[1].fields, "unavailability"), ElementsAre("0.0010997"));
    EXPECT_THAT(field_of(front.pairs[2].fields, "unavailability"), ElementsAre("0.006"));
    given.set("choose", "available");
    EXPECT_EQ(points_of(protect(links, given)), (PairPoints{{3, 2}}));

    // Paths that share nothing are down together only if each is struck: 0.0010997 * 0.006.
    given.erase("max-cost");
    const Answer apart = protect(links, given);
    ASSERT_EQ(points_of(apart), (PairPoints{{11, 0}}));
    EXPECT_THAT(field_of(apart.pairs[0].fields, "unavailability"), ElementsAre("6.5982e-06"));
    EXPECT_THAT(field_of(apart.pairs[0].fields, "shared_unavailability"), ElementsAre("0"));
}

TEST(Protect, NodesAndGroupsAreRisks) {
    const std::string bow_tie = "source,target,cost\ns,m,1\ns,m,1\nm,t,1\nm,t,1\ns,t,9\n";
    EXPECT_EQ(points_of(protect(bow_tie)), (PairPoints{{4, 0}}));
    const Answer by_node = protect(bow_tie, {{"node-risks", ""}});
    EXPECT_EQ(points_of(by_node), (PairPoints{{4, 1}, {11, 0}}));
    EXPECT_THAT(field_of(by_node.pairs[0].fields, "shared_risks"), ElementsAre("node m"));

    const Scratch scratch;
    for (const char* groups :
         {"risk,links\nduct,0 1\n", "Group;Nodes\nduct;m\n", "srlg,source,target\nduct,t,m\n",
          "<F><Failure_State><Edges>\n0:(s:Rome, m:Mazara del Vallo)\n</Edges></Failure_State></F>"}) {
        EXPECT_EQ(points_of(protect(bow_tie, {{"groups", scratch.write("groups", groups).string()}})),
                  (PairPoints{{4, 1}, {11, 0}}))
            << groups;
    }
}

TEST(Protect, NumberedRisksAreNotOneNumberWithSeparators) {
    EXPECT_EQ(points_of(protect("source,target,cost,srlg\ns,t,1,101 102\ns,t,2,102 103\n")),
              (PairPoints{{2, 2}, {3, 1}}));
}

TEST(Protect, RefusesWithTheCause) {
    const Scratch scratch;
    const auto refused = [](const Options& options) { return refusal([&] { protect(kFigureOne, options); }); };
    const auto with_file = [&](const char* option, const char* text) {
        return refused({{option, scratch.write("f.csv", text).string()}});
    };
    EXPECT_THAT(refused({{"risks", "srlgs"}}), HasSubstr("did you mean 'srlg'"));
    EXPECT_THAT(refused({{"max", "cost=3"}, {"algorithm", "labels"}}), HasSubstr("exact can"));
    EXPECT_THAT(refused({{"cost", "cost:max"}}), HasSubstr("adds up"));
    EXPECT_THAT(refused({{"choose", "available"}}), HasSubstr("needs failure probabilities"));
    EXPECT_THAT(with_file("groups", "risk,links\na,0\nb,1 6\n"), HasSubstr("line 3: the group 'b' names the link '6'"));
    EXPECT_THAT(with_file("groups", "risk,source,target\na,s,t\n"), HasSubstr("line 2: the group 'a' names a link"));
    EXPECT_THAT(with_file("groups", "risk,nodes\na,u\n"), HasSubstr("line 2"));
    EXPECT_THAT(with_file("probabilities", "risk,probability\ng,1.5\n"),
                HasSubstr("line 2: '1.5' is not a probability"));
    EXPECT_THAT(with_file("probabilities", "risk,probability\ng,0.1\n"), HasSubstr("'r' has no probability"));
}

TEST(Protect, MatchesAllPairsOfSimplePaths) {
    Random random(1, "protect");
    for (std::uint32_t round = 0; round < 150; ++round) {
        Graph graph = random_multigraph(random, 1, 3, 6);
        const std::uint32_t names = std::array{3U, 6U, 100U}.at(random.below(3));
        std::vector<std::set<std::uint32_t>> risks(graph.link_count());
        StringsBuilder cells;
        for (LinkId link = 0; link < graph.link_count(); ++link) {
            std::string cell;
            for (const std::uint32_t risk :
                 random.distinct(static_cast<std::uint32_t>(random.below(names / 3 + 2)), names)) {
                risks[link].insert(risk);
                cell += "r" + std::to_string(risk) + "|";
            }
            if (cell.empty()) risks[link].insert(names + link);
            cells.push_back(cell);
        }
        graph.set_column(
            {.name = "srlg", .values = std::vector(graph.link_count(), Column::kNoNumber), .text = cells.finish()});
        const Query query{0, {static_cast<NodeId>(random.below(graph.nodes.count))}};
        const std::vector<Links> paths = all_simple_paths(graph, 0, query.targets[0]);
        if (paths.size() > 60) continue;
        std::vector<std::set<std::uint32_t>> met(paths.size());
        PairPoints all;
        for (std::size_t p = 0; p < paths.size(); ++p) {
            for (const LinkId link : paths[p]) met[p].insert(risks[link].begin(), risks[link].end());
            for (std::size_t q = 0; q <= p; ++q) {
                all.emplace_back(total(graph, "c1", paths[p]) + total(graph, "c1", paths[q]),
                                 std::ranges::count_if(met[p], [&](std::uint32_t r) { return met[q].contains(r); }));
            }
        }
        std::ranges::sort(all);
        PairPoints tied;
        for (const auto& point : all) {
            if (tied.empty() || point == tied.back() || point.second < tied.back().second) tied.push_back(point);
        }
        PairPoints front;
        std::ranges::unique_copy(tied, std::back_inserter(front));
        for (const char* algorithm : kPairAlgorithms) {
            ASSERT_EQ(points_of(solve("protect", graph, query, {{"cost", "c1"}, {"algorithm", algorithm}}).answer),
                      front)
                << algorithm << " in round " << round;
            const std::uint32_t fewest = front.empty() ? 0 : front.back().second;
            for (const auto& [option, value, most] :
                 {std::tuple("max-shared", round % 4U, round % 4U), {"within", round % 2U, fewest + round % 2U}}) {
                PairPoints end = front;
                std::erase_if(end, [bound = most](const auto& point) { return point.second > bound; });
                const Options options{{"cost", "c1"}, {"algorithm", algorithm}, {option, std::to_string(value)}};
                ASSERT_EQ(points_of(solve("protect", graph, query, options).answer), end)
                    << algorithm << " " << option << " in round " << round;
            }
        }
        ASSERT_EQ(points_of(solve("protect", graph, query, {{"cost", "c1"}, {"ties", ""}}).answer), tied) << round;
    }
}

Graph backbone_with_risks(const char* recipe) {
    Graph graph = generate::split_links(generate("waxman", {{"nodes", "40"}}));
    assign(graph, recipe, 1);
    return graph;
}

TEST(Protect, TheMethodsAgreeOnThePapersWorkload) {
    const Graph graph = backbone_with_risks("risks(D2,20,4)");
    for (NodeId source = 0; source < 10; ++source) {
        const Query query{source, {39 - source}};
        const PairPoints front = points_of(solve("protect", graph, query, {{"algorithm", "branching"}}).answer);
        for (const kernels::Isa& isa : kernels::supported_isas())
            EXPECT_EQ(points_of(solve("protect", graph, query, {{"algorithm", "labels"}, {"isa", isa.name}}).answer),
                      front);
        EXPECT_EQ(points_of(solve("protect", graph, query, {{"algorithm", "partners"}, {"choose", "fewest"}}).answer),
                  PairPoints{front.back()});
    }
}

TEST(Protect, OutOfMemoryItKeepsTheStartOfTheFront) {
    const Graph graph = backbone_with_risks("risks(D1,15,4)");
    int cut_short = 0;
    for (NodeId source = 0; source < 10; ++source) {
        const Query query{source, {39 - source}};
        PairPoints front = points_of(solve("protect", graph, query, {}).answer);
        const Answer answer = solve("protect", graph, query, {{"algorithm", "brra"}, {"memory-limit", "200K"}}).answer;
        cut_short += answer.status == Status::partial && !answer.pairs.empty() ? 1 : 0;
        if (answer.status == Status::partial) front.resize(std::min(front.size(), answer.pairs.size()));
        EXPECT_EQ(points_of(answer), front);
    }
    EXPECT_GT(cut_short, 0);
}

// Table 4, and the mean number of risks an arc.
TEST(Protect, TheGeneratorFollowsThePaper) {
    Graph graph = generate("barabasi", {{"nodes", "5000"}});
    const double links = graph.link_count();
    for (const auto& [load, shares] :
         {std::pair("D1", std::array{.25, .25, .25, .25}), std::pair("D2", std::array{.70, .15, .10, .05}),
          std::pair("D3", std::array{.18, .18, .18, .46})}) {
        assign(graph, std::string("risks(") + load + ",25,4)", 1);
        std::array<double, 4> seen{};
        double risks = 0;
        for (LinkId link = 0; link < graph.link_count(); ++link) {
            const std::int64_t bandwidth = graph.column("bandwidth").values[link];
            ASSERT_TRUE(bandwidth % 2 == 0 && bandwidth >= 2 && bandwidth <= 158);
            ASSERT_NEAR(static_cast<double>(graph.column("cost").values[link]), 1e6 / static_cast<double>(bandwidth),
                        0.5);
            seen.at(static_cast<std::size_t>(bandwidth - 2) / 40) += 1 / links;
            risks += static_cast<double>(split(graph.column("srlg").text[link], ";").size()) / links;
        }
        EXPECT_THAT(seen, testing::Pointwise(testing::DoubleNear(0.02), shares));
        EXPECT_NEAR(risks, 4, 0.1);
    }
}

}  // namespace
}  // namespace paretopath::test
