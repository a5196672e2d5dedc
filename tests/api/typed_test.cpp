// The typed interface, through the installed headers alone, and paretopath.h on top of it.
#include "paretopath/typed.h"

#include <tbb/global_control.h>

#include <cmath>
#include <set>
#include <thread>

#include "paretopath/paretopath.h"
#include "paretopath/settings.h"
#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using Ending = typed::Result::Status;
using Vectors = std::vector<std::vector<double>>;

//   0 --0-- 1 --1-- 3        link   0    1    2    3    4
//   0 --2-- 2 --3-- 3        delay  0.1  0.2  0.25 0.25 0.3
//   0 ------4------ 3        cost   4    4    1    2    9
typed::Topology diamond(const GraphOptions& options = {}) {
    const std::vector<int> sources{0, 1, 0, 2, 0};
    const std::vector<std::uint64_t> targets{1, 3, 2, 3, 3};
    const std::vector<double> delay{0.1, 0.2, 0.25, 0.25, 0.3};
    const std::vector<std::int64_t> cost{4, 4, 1, 2, 9};
    const std::vector<float> availability{0.9F, 0.8F, 0.5F, 1, 0.1F};
    const std::vector<int> bandwidth{10, 20, 30, 40, 5};
    const std::vector<int> start{0, 0, 60, 0, 0};
    const std::vector<int> end(5, 600);
    return typed::Topology::from_arrays({sources,
                                         targets,
                                         {{"delay", delay},
                                          {"cost", cost},
                                          {"availability", availability},
                                          {"bandwidth", bandwidth},
                                          {"start", start},
                                          {"end", end}}},
                                        options);
}

typed::Result across(const ProblemOptions& problem, SearchOptions options = {}) {
    options.verify = true;
    return typed::Search(diamond(), problem, options).run(0, {3});
}

Vectors values_of(const typed::Result& result) {
    Vectors all;
    for (const typed::Route& route : result.paths) all.push_back(route.values);
    return all;
}

TEST(ToAllNodes, GivesRoutesOrATableThatOutlivesItsSearchOrCounts) {
    ParetoOptions options{.criteria = {"delay", "cost"}, .fronts = ParetoOptions::Fronts::to_all};
    const typed::Topology graph = diamond({.directed = true});
    const typed::Result listed = typed::Search(graph, options).run(0, {});
    ASSERT_EQ(listed.paths.size(), 5);
    EXPECT_THAT(listed.paths[4].nodes, ElementsAre(0, 2, 3));

    const typed::Result kept = typed::Search(graph, options).run(0, {}, {.keep_table = true});
    EXPECT_TRUE(kept.paths.empty());
    EXPECT_THAT(kept.table.value().values(), ElementsAre(0, 0, 0.1, 4, 0.25, 1, 0.3, 8, 0.5, 3));
    EXPECT_THAT(kept.table->targets(), ElementsAre(0, 1, 2, 3, 3));
    std::vector<std::vector<std::uint32_t>> links;
    kept.table->for_each([&](const typed::Route& route) { links.push_back(route.links); });
    EXPECT_EQ(links, (decltype(links){{}, {0}, {2}, {0, 1}, {2, 3}}));

    options.counts = true;
    EXPECT_THAT(typed::Search(graph, options).run(0, {}).sets.value().by_node, ElementsAre(1, 1, 1, 2));
    const Topology by_name = Topology::from_links({"x"}, {{"A", "B", {"1"}}});
    EXPECT_EQ(Search("pareto", by_name, {{"criteria", "x"}, {"to-all", ""}}).run("A", {}).paths.size(), 2);
    EXPECT_EQ(Search("pareto", by_name, {{"criteria", "x"}, {"to-all", ""}, {"counts", ""}}).run("A", {}).sets->labels,
              2);
}

TEST(Typed, ADoubleIsItsShortestDecimal) {
    // In binary 0.1 + 0.2 is above 0.3, and the direct link would be on the front.
    const typed::Result front = across(ParetoOptions{.criteria = {"delay", "cost"}}, {.max = {{"delay", 0.5}}});
    EXPECT_EQ(values_of(front), (Vectors{{0.3, 8}, {0.5, 3}}));
    EXPECT_THAT(front.paths[0].nodes, ElementsAre(0, 1, 3));
    EXPECT_THAT(front.paths[1].links, ElementsAre(2, 3));
    EXPECT_EQ(front.paths[0].exact[0]->text(), "0.3");
    EXPECT_NEAR(across(ParetoOptions{.criteria = {"availability"}}).paths[0].values[0], 0.72, 1e-10);  // of floats
    EXPECT_EQ(Decimal(0.1F).text(), "0.1");
    EXPECT_EQ(Decimal(1e-7).text(), "0.0000001");
    EXPECT_EQ(Decimal(0.1 + 0.2).text(), "0.30000000000000004");
    EXPECT_THAT(refusal([] { Decimal(-HUGE_VAL).text(); }), HasSubstr("not a finite number"));
}

TEST(Typed, EachProblemHasItsStruct) {
    EXPECT_EQ(values_of(across(RankedOptions{.criteria = {"cost"}, .k = 5})), (Vectors{{3}, {8}, {9}}));
    EXPECT_EQ(values_of(across(DisjointOptions{.criteria = {"cost"}})), (Vectors{{3}, {8}}));

    const typed::Result quick = across(ConstrainedOptions{.minimize = "cost"}, {.max = {{"delay", 0.4}}});
    EXPECT_EQ(values_of(quick), (Vectors{{8}}));
    EXPECT_EQ(quick.paths[0].details.at("delay").number, 0.3);

    std::vector<std::pair<unsigned, double>> points;
    for (const typed::RoutePair& pair : across(ProtectOptions{}).pairs) points.emplace_back(pair.shared, pair.cost);
    EXPECT_THAT(points, ElementsAre(std::pair(2U, 6.0), std::pair(0U, 11.0)));

    const typed::Result plan = across(
        PlanOptions{.bandwidth = 25, .duration = 2h, .earliest = Moment::minutes(0), .latest = Moment::minutes(90)});
    EXPECT_EQ(values_of(plan), (Vectors{{3, 0.5}}));
    EXPECT_EQ(plan.paths[0].start->time, 60 * 60'000);
    EXPECT_EQ(plan.paths[0].details.at("price").number, 3 * 25 * 120);
}

TEST(Typed, LimitsAndDirections) {
    const RankedOptions all{.criteria = {"cost"}, .k = 5};
    EXPECT_EQ(values_of(across(all, {.avoid = {2}})), (Vectors{{8}, {9}}));
    EXPECT_EQ(values_of(across(all, {.link_min = {{"bandwidth", 10}}})), (Vectors{{3}, {8}}));
    EXPECT_EQ(values_of(across(all, {.max = {{{"cost", Kind::max}, 4}}})), (Vectors{{3}, {8}}));
    EXPECT_EQ(typed::Search(diamond(), all).run(3, {0}).paths.size(), 3U);
    EXPECT_EQ(typed::Search(diamond({.directed = true}), all).run(3, {0}).status, Ending::no_path);

    typed::PathIterator paths(diamond(), 0, 3, {"cost"}, {.avoid = {1}});
    EXPECT_THAT(paths.next()->links, ElementsAre(2, 3));
    EXPECT_THAT(paths.next()->links, ElementsAre(4));
    EXPECT_FALSE(paths.next());
    EXPECT_THAT(refusal([] { typed::PathIterator(diamond(), 0, 3, {"cost"}, {.time_limit = 1s}); }),
                HasSubstr("does not take --time-limit"));
}

TEST(Typed, AStructIsCheckedLikeTheCommandLine) {
    const auto refused = [](const ProblemOptions& problem, const SearchOptions& options = {}) {
        return refusal([&] { across(problem, options); });
    };
    const std::vector<Measure> cost{"cost"};
    EXPECT_EQ(refused(ParetoOptions{.criteria = cost, .ties = true, .epsilon = 0.1}),
              "--ties and --epsilon exclude each other");
    EXPECT_EQ(refused(ParetoOptions{.criteria = cost, .sample_paths = 2, .contract = When::never}),
              "--sample-paths and --contract exclude each other");
    EXPECT_EQ(refused(ParetoOptions{.criteria = cost, .sample_paths = 2, .bounds = ParetoOptions::Bounds::whole}),
              "--sample-paths and --bounds exclude each other");
    EXPECT_EQ(refused(ParetoOptions{.criteria = cost, .max_ties = 5}), "--max-ties needs --ties");
    EXPECT_THAT(refused(ParetoOptions{.criteria = cost, .contract = When::never}, {.algorithm = "bmt"}),
                HasSubstr("bmt cannot honour --contract"));
    EXPECT_THAT(refused(ParetoOptions{}), HasSubstr("--criteria is required"));
    EXPECT_EQ(refused(RankedOptions{.criteria = cost}), "-k is required");
    EXPECT_THAT(refused(DisjointOptions{.criteria = cost, .k = 0}), HasSubstr("-k takes a whole number from 1"));
    EXPECT_THAT(refused(ConstrainedOptions{}, {.max = {{"delay", -1}}}), HasSubstr("negative"));
    EXPECT_THAT(refused(ConstrainedOptions{}, {.threads = 0}), HasSubstr("--threads takes"));
    EXPECT_THAT(refused(ConstrainedOptions{}, {.avoid = {4}}), HasSubstr("no node has the index 4"));
    EXPECT_THAT(refused(ProtectOptions{.default_probability = 2}), HasSubstr("from 0 to 1"));
    EXPECT_EQ(refused(PlanOptions{.bandwidth = 1, .earliest = Moment::minutes(0)}), "--duration is required");
    EXPECT_THAT(refused(PlanOptions{.bandwidth = 1, .duration = 1h, .earliest = Moment::utc(std::chrono::sys_days{})}),
                HasSubstr("each other time is in minutes"));
    EXPECT_THAT(refusal([] { typed::Search(diamond(), ConstrainedOptions{}).run(0, {4}); }), HasSubstr("index 4"));
    EXPECT_THAT(refusal([] { typed::Topology::generate("grid", {.nodes = 9, .beta = 1}); }),
                HasSubstr("does not take --beta"));
    EXPECT_THAT(refusal([] { diamond({.format = "csv"}); }), HasSubstr("--format is for a graph file"));
}

TEST(Typed, BadArraysNameTheLinkAndTheColumn) {
    const std::vector<int> from{0, 1};
    const std::vector<int> to{1, 2};
    const auto refused = [](const LinkArrays& links) {
        return refusal([&] { typed::Search(typed::Topology::from_arrays(links), ParetoOptions{.criteria = {"x"}}); });
    };
    const auto with_x = [&](const std::vector<double>& x) { return refused({from, to, {{"x", x}}}); };
    EXPECT_EQ(with_x({1, NAN}), "the arrays, link 1: column 'x': the value is missing");
    EXPECT_EQ(with_x({-0.5, 1}), "the arrays, link 0: column 'x': '-0.5' is negative");
    EXPECT_THAT(with_x({1, 1e30}), HasSubstr("link 1: column 'x': 1e+30 is too large"));
    EXPECT_EQ(with_x({HUGE_VAL, 1}), "accepted");
    EXPECT_THAT(with_x({1}), HasSubstr("1 values for 2 links"));
    EXPECT_EQ(refused({from, to, {{"x", to}, {"unused", std::vector<double>{NAN, -1}}}}), "accepted");
    EXPECT_THAT(refused({from, to, {{"x", to}, {"x", to}}}), HasSubstr("two columns"));
    EXPECT_THAT(refused({from, std::vector{1}}), HasSubstr("2 sources, but 1 targets"));
    EXPECT_THAT(refused({from, std::vector{1, -2}}), HasSubstr("link 1: the end -2"));
    EXPECT_THAT(refused({from, to, {}, 2}), HasSubstr("link 1: the end 2"));
    EXPECT_EQ(typed::Topology::from_arrays({from, to, {}, 7}).node_count(), 7U);
}

TEST(Typed, ABatchRunsOnSeveralThreadsAndKeepsItsOrder) {
    const tbb::global_control even_on_one_cpu(tbb::global_control::max_allowed_parallelism, 3);
    const auto grid = typed::Topology::generate("grid", {.nodes = 100, .width = 10});
    std::vector<typed::Endpoints> queries;
    for (typed::NodeIndex node = 0; node < 100; ++node) queries.push_back({node, {0}});
    std::set<std::thread::id> threads;
    std::size_t answered = 0;
    const auto on_progress = [&](const typed::ProgressReport& report) {
        threads.insert(std::this_thread::get_id());
        answered = report.answered;
        if (threads.size() == 1) std::this_thread::sleep_for(50ms);  // or the first could finish alone
    };
    const auto results = typed::Search(grid, ParetoOptions{.criteria = {"hops"}}, {.threads = 3})
                             .run_all(queries, {.on_progress = on_progress});
    for (std::size_t node = 0; node < 100; ++node) {
        const std::size_t row = node / 10;
        EXPECT_EQ(values_of(results.at(node)), (Vectors{{static_cast<double>(row + node % 10)}}));
    }
    EXPECT_EQ(answered, 100U);
    EXPECT_GT(threads.size(), 1U);
}

// Its front has 2^40 paths to node 40, and 8 to node 3.
typed::Search endless_search() {
    return {typed::Topology::generate("doubling", {.stages = 40}),
            ParetoOptions{.criteria = {"c1", "c2"}},
            {.time_limit = 1min}};
}

TEST(Typed, ProgressComesDuringASearchAndCancellingLeavesItUsable) {
    typed::Search search = endless_search();
    std::atomic<bool> cancel = false;
    const auto on_progress = [&](const typed::ProgressReport& report) { cancel = cancel || report.answered == 0; };
    const auto results = search.run_all(std::vector<typed::Endpoints>{{0, {40}}, {0, {3}}}, {&cancel, on_progress});
    for (const typed::Result& result : results)
        EXPECT_EQ(std::pair(result.status, result.reason), std::pair(Ending::partial, std::string("interrupted")));
    EXPECT_EQ(search.run(0, {3}).paths.size(), 8U);
}

TEST(Typed, AnExceptionFromTheCallbackStopsTheSearch) {
    typed::Search search = endless_search();
    const auto start = std::chrono::steady_clock::now();
    EXPECT_THROW(search.run(0, {40}, {.on_progress = [](const auto&) { throw std::domain_error("enough"); }}),
                 std::domain_error);
    EXPECT_LT(std::chrono::steady_clock::now() - start, 30s);
    EXPECT_EQ(search.run(0, {3}).paths.size(), 8U);
}

TEST(ByName, GivesTheCommandLinesText) {
    const Topology line = Topology::from_links({"km", "availability", "bandwidth"},
                                               {{"a", "b", {"0.10", "0.001", "7"}}, {"b", "c", {"0.2", "0.01", "9"}}});
    Search search("pareto", line, {{"criteria", "km,availability,bandwidth"}, {"max", "hops=2"}});
    Route route = search.run("a", {"c"}).paths.at(0);
    EXPECT_THAT(route.nodes, ElementsAre("a", "b", "c"));
    EXPECT_THAT(route.exact, ElementsAre("0.3", "1e-05", "7"));
    EXPECT_THAT(route.details["hops"], ElementsAre("2"));
    EXPECT_THAT(search.run("a", {"a"}).paths.at(0).exact, ElementsAre("0", "1", "null"));
    EXPECT_THAT(refusal([&] { Search("pareto", line, {{"critera", "km"}}); }), HasSubstr("did you mean 'criteria'"));
}

TEST(Typed, AnErrorCarriesItsOptionAndItsLink) {
    const std::vector<int> sources{0, 1};
    const std::vector<int> targets{1, 2};
    const std::vector<double> km{1, -2};
    const auto line = typed::Topology::from_arrays({sources, targets, {{"km", km}}});
    const auto error_of = [&](const typed::Settings& settings) {
        try {
            const typed::ParsedSearch parsed = typed::parse_search("pareto", settings);
            typed::Search(line, parsed.problem, parsed.options).run(0, {2});
        } catch (const InputError& error) {
            return error;
        }
        return InputError("accepted");
    };
    EXPECT_EQ(error_of({{"criteria", "hops"}, {"max-ties", "5"}}).option(), "max-ties");
    const InputError::BadLink link = error_of({{"criteria", "km"}}).link.value_or(InputError::BadLink{});
    EXPECT_EQ(link.index, 1);
    EXPECT_EQ(link.column, "km");
}

TEST(Typed, OptionsAreRespeltOutsideQuotes) {
    const auto bracketed = [](std::string_view name) { return "<" + std::string(name) + ">"; };
    EXPECT_EQ(respell_options("--max-ties, -k; a node's '--to' a--b top-k -km --link- it's --to", bracketed),
              "<max-ties>, <k>; a node's '--to' a--b top-k -km <link>- it's <to>");
}

}  // namespace
}  // namespace paretopath::test
