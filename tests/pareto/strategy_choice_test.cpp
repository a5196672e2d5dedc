// Which strategy a query gets, and when a network is contracted.
#include "paretopath/pareto/strategy_choice.h"

#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

using pareto::AttemptHistory;
using pareto::InstanceFeatures;
using Wanted = LazyContraction::Wanted;

constexpr InstanceFeatures kBrite{Shape::small_world, 4'000'000, 2, 1, 2};
constexpr InstanceFeatures kRoads{Shape::spread_out, 700'000, 2, 0, 2};

// The choices for a query on which every search gives up that may.
std::vector<std::string> choices_of(const InstanceFeatures& features, AttemptHistory history = {},
                                    const ParetoOptions& options = {}) {
    std::vector<std::string> texts;
    while (texts.size() < 10) {
        const pareto::StrategyChoice choice = choose_strategy(options, features, history);
        texts.push_back(choice.text());
        if (choice.limit == kInfinite && !choice.gives_way) break;
        history.*(choice.gives_way ? &AttemptHistory::forward_proved_long : choice.if_it_gives_up) = true;
    }
    return texts;
}

Model model_of(const Graph& graph, const char* criteria) {
    const solve::Problem& problem = solve::find_problem("pareto");
    return solve::build_model(problem, graph, problem.read({{"criteria", criteria}}));
}

TEST(StrategyChoice, ASmallWorldIsSearchedFromBothEndsUntilThatProvesSlow) {
    EXPECT_THAT(choices_of(kBrite),
                testing::ElementsAre("halves: a small world", "bands: a bottleneck on a large graph"));
    EXPECT_FALSE(may_contract({}, kBrite, {}));
    EXPECT_TRUE(may_contract({}, kBrite, {.halves_gave_up = true}));
}

TEST(StrategyChoice, HalvesAreLeftOutWhereTheyLose) {
    for (const InstanceFeatures& features :
         {InstanceFeatures{Shape::small_world, 1200, 2, 1}, InstanceFeatures{Shape::small_world, 40'000, 3, 0},
          InstanceFeatures{Shape::small_world, 4'000'000, 4, 0}, InstanceFeatures{Shape::small_world, 4'000'000, 1, 2},
          kRoads}) {
        EXPECT_THAT(choices_of(features), testing::Each(testing::Not(testing::StartsWith("halves"))));
    }
}

TEST(StrategyChoice, InASmallWorldOnlyLongSearchesLeadToTheCore) {
    const pareto::StrategyChoice bands{pareto::Strategy::bands};
    EXPECT_EQ(credit_toward_contraction(bands, kBrite, kBrite.arcs), 0);
    EXPECT_GE(credit_toward_contraction(bands, kRoads, kRoads.arcs), kRoads.arcs);
    const pareto::StrategyChoice first = choose_strategy({}, kBrite, {.until_core = 1000, .halves_gave_up = true});
    EXPECT_GE(credit_toward_contraction(first, kBrite, first.limit), 1000);  // or it would give up again and again
    EXPECT_GT(choose_strategy({}, kBrite, {.core_arcs = 3'000'000, .halves_gave_up = true}).limit, kBrite.arcs);
}

TEST(StrategyChoice, OnRoadsAQueryMovesToTheCoreAndThenToZones) {
    EXPECT_THAT(
        choices_of(kRoads, {.core_arcs = 100'000}),
        testing::ElementsAre("forward: the graph as it is may be quick enough",
                             "forward on the core: the front may be small", "zones on the core: a large front"));
    EXPECT_THAT(choices_of(kRoads, {.forward_proved_long = true}), testing::ElementsAre("zones: a large front"));
}

TEST(StrategyChoice, ZonesAreLeftOutWhereTheyLoseButGetTheEndOfATimeLimit) {
    for (const InstanceFeatures& features :
         {InstanceFeatures{Shape::spread_out, 4000, 7, 0, 7}, InstanceFeatures{Shape::spread_out, 4000, 3, 0, 2},
          InstanceFeatures{Shape::spread_out, 40'000, 2, 1, 2}}) {
        EXPECT_THAT(choices_of(features), testing::Each(testing::Not(testing::StartsWith("zones"))));
        EXPECT_GT(time_to_keep_back(choose_strategy({}, features, {}), {}, features), 0);
        EXPECT_EQ(time_to_keep_back({}, {.strategy = pareto::Strategy::forward}, features), 0);
        EXPECT_THAT(choices_of(features, {.time_is_short = true}), testing::ElementsAre(testing::StartsWith("zones")));
    }
    EXPECT_EQ(pareto::time_to_keep_back({}, {}, {Shape::spread_out, 4000, 1, 1, 1}), 0);
}

TEST(StrategyChoice, OptionsAreHonouredOrRefused) {
    using enum ParetoOptions::Strategy;
    EXPECT_THAT(choices_of(kRoads, {}, {.strategy = halves}), testing::ElementsAre("halves: as asked"));
    EXPECT_THAT(choices_of(kBrite, {}, {.strategy = forward}), testing::ElementsAre("forward: as asked"));
    EXPECT_THAT(choices_of(kBrite, {}, {.strategy = bands}), testing::ElementsAre("bands: as asked"));
    EXPECT_THAT(refusal([] { check_strategy({.strategy = bands}, kRoads); }), testing::HasSubstr("a bottleneck"));
    EXPECT_THAT(refusal([] { pareto::check_strategy({.strategy = zones}, {.sums = 2, .criteria_sums = 1}); }),
                testing::HasSubstr("two sums"));
}

TEST(StrategyChoice, TheShapeTellsTheModelsApart) {
    const auto shape = [](const char* model, Options options) {
        options.set("criteria", "1");
        return model_of(generate(model, options), "c1").network.shape;
    };
    EXPECT_EQ(shape("barabasi", {{"nodes", "10000"}}), Shape::small_world);
    EXPECT_EQ(shape("waxman", {{"nodes", "10000"}}), Shape::small_world);
    EXPECT_EQ(shape("top-down", {{"nodes", "60000"}, {"domains", "200"}}), Shape::clustered);
    EXPECT_EQ(shape("grid", {{"nodes", "10000"}}), Shape::spread_out);
}

const Contraction* core_when_due(const Model& model, Budget& budget, Wanted wanted = Wanted::for_fewer_nodes) {
    model.contraction->add_effort(model.contraction->effort_until_due(model.network));
    return model.contraction->get(model.network, wanted, TaskPool::one_thread(), budget);
}

TEST(ContractionForecast, KeepsANetworkThatWouldNotShrink) {
    const ResourceLimits unlimited;
    Budget budget(unlimited);
    const Model dense = model_of(generate("waxman", {{"nodes", "4000"}, {"links-per-node", "6"}}), "delay,cost");
    EXPECT_EQ(core_when_due(dense, budget), nullptr);
    EXPECT_EQ(dense.contraction->effort_until_due(dense.network), kInfinite);
}

TEST(ContractionForecast, KeepsAGridForThoseWhoWantFewerArcs) {
    const ResourceLimits unlimited;
    Budget budget(unlimited);
    const auto grid = [] { return model_of(generate("grid", {{"nodes", "2500"}, {"criteria", "3"}}), "c1,c2,c3"); };
    EXPECT_EQ(core_when_due(grid(), budget, Wanted::for_fewer_arcs), nullptr);
    EXPECT_NE(core_when_due(grid(), budget), nullptr);
}

TEST(ContractionForecast, LeavesTheWorkToAQueryThatCanAffordIt) {
    const Model ladder = model_of(generate("grid", {{"nodes", "8000"}, {"width", "4"}}), "c1,c2");
    const ResourceLimits tight{.bytes = 100'000};
    Budget poor(tight);
    EXPECT_EQ(core_when_due(ladder, poor), nullptr);
    EXPECT_FALSE(poor.spent());
    const ResourceLimits unlimited;
    Budget rich(unlimited);
    EXPECT_NE(core_when_due(ladder, rich), nullptr);
}

}  // namespace
}  // namespace paretopath::test
