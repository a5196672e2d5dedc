// Zones on fronts large enough for many rounds, and what follows from them: --epsilon and answers that are cut short.
#include <set>

#include "paretopath/pareto/zones/local_upper_bounds.h"
#include "paretopath/solve/threads.h"
#include "tests/support/fixtures.h"
#include "tests/support/pools.h"

namespace paretopath::test {
namespace {

Graph grid_of(const char* nodes, const char* criteria) {
    return generate("grid", {{"nodes", nodes}, {"criteria", criteria}, {"max-cost", "100"}});
}

Answer across(const Graph& grid, const Options& options, int threads = 1) {
    return solve("pareto", grid, {0, {grid.nodes.count - 1}}, options, threads).answer;
}

// The least factor within which each vector of the front is matched by one of the part.
double factor_of(const std::vector<Costs>& part, const std::vector<Costs>& front) {
    double worst = 1;
    for (const Costs& exact : front) {
        double best = HUGE_VAL;
        for (const Costs& near : part) {
            double factor = 0;
            for (std::size_t d = 0; d < exact.size(); ++d)
                factor = std::max(factor, static_cast<double>(near[d]) / static_cast<double>(exact[d]));
            best = std::min(best, factor);
        }
        worst = std::max(worst, best);
    }
    return worst;
}

TEST(LocalUpperBounds, HoldExactlyTheVectorsThatNoPointCovers) {
    constexpr Cost kValues = 5;  // few, so that points tie
    Random random(1, "points");
    for (std::size_t round = 0; round < 200; ++round) {
        const std::size_t criteria = 2 + round % 3;
        Costs points(criteria * random.below(12));
        for (Cost& value : points) value = random.below(kValues);
        Costs corners;
        const auto found = [&](const Cost* corner) { corners.insert(corners.end(), corner, corner + criteria); };
        const pareto::CornerVisitor visitor{[](const Cost*) { return true; }, found};
        ShuffledPool pool(1 + static_cast<int>(round % 4), round);
        ASSERT_TRUE(pareto::LocalUpperBounds(points, criteria)
                        .visit(
                            100'000, [&](std::size_t) -> auto& { return visitor; }, pool));
        for (int draw = 0; draw < 100; ++draw) {
            Costs vector(criteria);
            for (Cost& value : vector) value = random.below(kValues + 1);
            const auto any = [&](const Costs& all, auto compare) {
                bool holds = false;
                for (std::size_t at = 0; at < all.size(); at += criteria)
                    holds |= std::equal(vector.begin(), vector.end(), &all[at], compare);
                return holds;
            };
            ASSERT_NE(any(points, std::greater_equal{}), any(corners, std::less_equal{})) << round;
        }
    }
}

TEST(Zones, FindTheFrontWithFewerLabelsOnEveryIsa) {
    const Graph grid = grid_of("400", "3");
    const Answer forward = across(grid, {{"criteria", "c1,c2,c3"}, {"strategy", "forward"}});
    for (const kernels::Isa& isa : kernels::supported_isas()) {
        const Answer zones =
            across(grid, {{"criteria", "c1,c2,c3"}, {"strategy", "zones"}, {"isa", std::string(isa.name)}});
        EXPECT_EQ(costs_in(zones), costs_in(forward)) << isa.name;
        EXPECT_LT(zones.work.labels_expanded, forward.work.labels_expanded) << isa.name;
    }
}

TEST(Zones, TakeConstantColumnsAndFrontsOfOnePoint) {
    Graph grid = grid_of("100", "2");
    for (const auto& [name, value] : {std::pair{"zero", 0}, {"seven", 7}})
        grid.columns.push_back({.name = name, .values = std::vector<std::int64_t>(grid.link_count(), value)});
    for (const char* criteria : {"zero,c1,c2", "c1,seven,c2", "zero,seven", "c1,zero", "hops,seven"}) {
        EXPECT_EQ(costs_in(across(grid, {{"criteria", criteria}, {"strategy", "zones"}})),
                  costs_in(across(grid, {{"criteria", criteria}, {"algorithm", "pareto-bfs"}})))
            << criteria;
    }
}

// A float cannot tell these costs apart, and each path is on the front.
TEST(Zones, LoseNoPathToRounding) {
    for (const std::int64_t large : {(std::int64_t{1} << 31) / 8, (std::int64_t{1} << 61) / 32}) {
        std::string text = "source,target,x,y\n";
        for (int stage = 0; stage < 8; ++stage) {
            const std::int64_t step = stage == 0 ? large : 1 << stage;
            text += fmt::format("{0},{1},{2},{3}\n{0},{1},{3},{2}\n", stage, stage + 1, large - step, large);
        }
        const Graph chain = graph_from(text);
        const Options options{{"criteria", "x,y"}, {"strategy", "zones"}};
        EXPECT_EQ(solve("pareto", chain, query_of(chain, "0", {"8"}), options).answer.paths.size(), 256) << large;
    }
}

TEST(Epsilon, GivesOnePartOfTheFrontWhateverTheSearch) {
    for (const auto& [nodes, criteria] : {std::pair{"256", "c1,c2,c3"}, {"64", "c1,c2,c3,c4,c5"}}) {
        const Graph grid = grid_of(nodes, "5");
        const auto front = costs_in(across(grid, {{"criteria", criteria}, {"strategy", "forward"}}));
        const Options options{{"criteria", criteria}, {"epsilon", "0.03"}};
        const auto picks = costs_in(across(grid, options));
        EXPECT_TRUE(std::ranges::includes(front, picks));
        EXPECT_LE(factor_of(picks, front), 1.03);
        EXPECT_LT(picks.size(), front.size());
        for (const char* strategy : {"forward", "zones"}) {
            for (const char* contract : {"always", "never"}) {
                Options other = options;
                other.set("strategy", strategy);
                other.set("contract", contract);
                EXPECT_EQ(costs_in(across(grid, other)), picks) << criteria << ' ' << strategy << ' ' << contract;
            }
        }
    }
}

TEST(Epsilon, DoesNotDependOnThreadsOrOnEarlierQueries) {
    const solve::Problem& problem = solve::find_problem("pareto");
    const solve::ThreadBudget threads(3);
    for (const auto& [nodes, criteria] : {std::pair{"576", "c1,c2,c3"}, {"144", "c1,c2,c3,c4,c5"}}) {
        const Graph grid = generate("grid", {{"nodes", nodes}, {"criteria", "5"}});
        const Request request = problem.read({{"criteria", criteria}, {"epsilon", "0.002"}});
        const Model model = solve::build_model(problem, grid, request);
        const Query near{0, {grid.nodes.count / 3}};
        const Query far{0, {grid.nodes.count - 1}};
        solve::Runner alone(problem, problem.algorithm("astar"), model, request, 1);
        solve::Runner together(problem, problem.algorithm("astar"), model, request, 3);
        const auto first = costs_in(alone.solve(near));
        const Answer shared = together.solve(far);
        EXPECT_EQ(costs_in(alone.solve(far)), costs_in(shared)) << criteria;
        EXPECT_EQ(costs_in(together.solve(near)), first) << criteria;
    }
}

double stated_factor(const Answer& answer) {
    const auto field = std::ranges::find(answer.fields, "within_factor", &Field::name);
    return field == answer.fields.end() ? HUGE_VAL : std::stod(field->values[0]);
}

TEST(CutShort, TheAnswerIsSpreadOverTheFrontAndSaysHowFarOffItIs) {
    const Graph grid = grid_of("400", "3");
    Options options{{"criteria", "c1,c2,c3"}, {"strategy", "forward"}};
    const auto front = costs_in(across(grid, options));
    options.set("strategy", "zones");
    const std::size_t peak = across(grid, options).work.peak_bytes;
    std::set<double> factors;
    for (const std::size_t eighths : {3, 5, 7}) {
        options.set("memory-limit", std::to_string(peak * eighths / 8));
        const Answer cut = across(grid, options);
        ASSERT_EQ(cut.status, Status::partial);
        ASSERT_TRUE(std::ranges::includes(front, costs_in(cut)));
        if (stated_factor(cut) == HUGE_VAL) continue;
        EXPECT_LE(factor_of(costs_in(cut), front), stated_factor(cut));
        EXPECT_THAT(cut.reason,
                    testing::AllOf(testing::HasSubstr("memory limit"), testing::HasSubstr("within a factor")));
        factors.insert(stated_factor(cut));
    }
    ASSERT_GE(factors.size(), 2);
    // The half of the front that comes first is no match for the other.
    const std::vector<Costs> one_end(front.begin(), front.begin() + static_cast<std::ptrdiff_t>(front.size() / 2));
    EXPECT_LT(*factors.rbegin(), factor_of(one_end, front));
}

TEST(CutShort, ASearchThatCannotFinishInTimeEndsWithASample) {
    const Graph grid = generate("grid", {{"nodes", "400"}, {"criteria", "6"}});
    const solve::Problem& problem = solve::find_problem("pareto");
    Request request = problem.read({{"criteria", "c1,c2,c3,c4,c5,c6"}, {"stats", ""}});
    const Model model = solve::build_model(problem, grid, request);
    const Query query{0, {grid.nodes.count - 1}};
    Answer cut;
    // On a busy machine the last tenth of a short limit may not be enough for one round.
    for (double seconds = 0.25; seconds < 20 && stated_factor(cut) == HUGE_VAL; seconds *= 2) {
        request.search.time_limit = std::chrono::duration<double>(seconds);
        cut = solve::Runner(problem, problem.algorithm("astar"), model, request, 1).solve(query);
    }
    verify(problem, model, request, query, cut);  // afterwards, since within the limit it could drop paths
    EXPECT_EQ(cut.status, Status::partial);
    EXPECT_THAT(cut.work.plans, testing::AllOf(testing::StartsWith("forward"), testing::HasSubstr("then zones")));
    EXPECT_LT(stated_factor(cut), 3);
}

TEST(Budget, TimeThatWasKeptBackCanBeFreed) {
    const ResourceLimits resource_limits{.seconds = 1e6, .bytes = 10};
    Budget budget(resource_limits);
    budget.keep_back(2);
    EXPECT_TRUE(budget.exhausted(0));
    EXPECT_TRUE(budget.free_kept_time());
    EXPECT_FALSE(budget.exhausted(0));
    EXPECT_TRUE(budget.exhausted(11));
    EXPECT_FALSE(budget.free_kept_time());
    EXPECT_TRUE(budget.spent());
}

}  // namespace
}  // namespace paretopath::test
