// The routing options through the installed headers.
#include "paretopath/paretopath.h"
#include "paretopath/typed.h"
#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

// From 0 to 2 by 1 for 2, or directly for 5.
typed::Topology triangle() {
    const std::vector<int> sources{0, 1, 0};
    const std::vector<int> targets{1, 2, 2};
    const std::vector<int> cost{1, 1, 5};
    const std::vector<int> bandwidth{10, 10, 30};
    return typed::Topology::from_arrays({sources, targets, {{"cost", cost}, {"bandwidth", bandwidth}}});
}

double cheapest_in(const typed::Result& result) { return result.paths.empty() ? -1 : result.paths[0].values[0]; }

TEST(LibraryRouting, EachQueryOfABatchHasItsOwnLimitsAndSources) {
    typed::Search search(triangle(), ParetoOptions{{"cost"}}, {.verify = true, .threads = 2});
    const typed::Topology* topology = &search.topology();
    const std::vector<typed::Endpoints> queries{{0, {2}},
                                                {.source = 0, .targets = {2}, .max = {{"hops", 1}}},
                                                {.source = 0, .targets = {2}, .min = {{"bandwidth", 40}}},
                                                {0, {2}, {1}}};
    const std::vector<typed::Result> results = search.run_all(queries);
    std::vector<double> costs(results.size());
    std::ranges::transform(results, costs.begin(), cheapest_in);
    EXPECT_THAT(costs, testing::ElementsAre(2, 5, -1, 1));
    EXPECT_THAT(results[3].paths[0].nodes, testing::ElementsAre(1, 2));
    EXPECT_THAT(refusal([&] {
                    search.run({.source = 0, .targets = {2}, .max = {{"toll", 1}}});
                }),
                testing::HasSubstr("no column 'toll'"));
    EXPECT_EQ(cheapest_in(search.run(0, {2})), 2);
    EXPECT_EQ(&search.topology(), topology);
}

TEST(LibraryRouting, AnIteratorCountsTheNodesBetweenTheEnds) {
    const SearchOptions options{.node_values = {{0, "cost", 100}, {1, "cost", Decimal{35, -1}}, {"2", "cost", 100}}};
    typed::PathIterator paths(triangle(), 0, 2, {"cost"}, options);
    std::vector<double> costs;
    while (const auto route = paths.next()) costs.push_back(route->values[0]);
    EXPECT_THAT(costs, testing::ElementsAre(5, 5.5));
}

TEST(LibraryRouting, ByNames) {
    const Topology topology = Topology::from_links(
        {"cost", "kind"}, {{"a", "t", {"1", "radio"}}, {"a", "t", {"4", "fibre"}}, {"b", "t", {"3", "fibre"}}});
    Search search("constrained", topology, {{"minimize", "cost"}, {"only", "kind=fibre"}});
    EXPECT_THAT(search.run_from({"a", "b"}, {"t"}).paths.at(0).nodes, testing::ElementsAre("b", "t"));
    EXPECT_THAT(search.run_from({"a"}, {"t"}, {{"max", "cost=4"}}).paths.at(0).nodes, testing::ElementsAre("a", "t"));
    EXPECT_EQ(search.run_from({"a", "b"}, {"t"}, {{"max", "cost=2"}}).status, Result::Status::no_path);
}

}  // namespace
}  // namespace paretopath::test
