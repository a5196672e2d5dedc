// Every algorithm and option of `pareto` against a listing of all simple paths.
#include <set>

#include "paretopath/base/text.h"
#include "tests/support/brute_force.h"
#include "tests/support/fixtures.h"
#include "tests/support/pools.h"

namespace paretopath::test {
namespace {

using Key = std::vector<std::int64_t>;

// A random query with random criteria and limits, and what it allows.
struct Trial {
    Graph graph;
    Query query;
    Options options;
    std::vector<std::pair<std::string, Kind>> criteria;
    std::int64_t most_total = std::numeric_limits<std::int64_t>::max(), most_on_link = most_total;
    NodeId avoided = kNone;

    explicit Trial(std::uint64_t seed) {
        Random random(seed, "trial");
        const std::int64_t largest = std::array<std::int64_t, 4>{1, 4, 9, 3'000'000'000'000}[random.below(4)];
        graph = random_multigraph(random, 16, largest);
        query.source = static_cast<NodeId>(random.below(graph.nodes.count));
        query.targets = random.distinct(static_cast<NodeId>(random.between(1, 2)), graph.nodes.count);
        std::vector<std::string> names;
        for (std::int64_t c = random.below(8) == 0 ? random.between(6, 16) : random.between(1, 5); c > 0; --c) {
            const Kind kind =
                std::array{Kind::sum, Kind::sum, Kind::sum, Kind::prod, Kind::min, Kind::max}[random.below(6)];
            criteria.emplace_back(fmt::format("{}{}", kind == Kind::prod ? 'p' : 'c', c), kind);
            if (kind == Kind::prod) add_tenths(criteria.back().first, random);
            names.push_back(fmt::format("{}:{}", criteria.back().first, kind_name(kind)));
        }
        options.set("criteria", join(names, ","));
        if (random.below(3) == 0)
            options.add("max", fmt::format("c2:sum={}", most_total = random.between(0, 2 * largest)));
        if (random.below(6) == 0)
            options.add("link-max", fmt::format("c3={}", most_on_link = random.between(0, largest)));
        if (random.below(6) == 0)
            options.add("avoid", std::to_string(avoided = static_cast<NodeId>(random.below(graph.nodes.count))));
    }

    void add_tenths(const std::string& name, Random& random) {
        std::vector<std::int64_t> tenths(graph.link_count());
        for (std::int64_t& value : tenths) value = random.between(4, 10);
        graph.columns.push_back({.name = name, .decimals = 1, .values = std::move(tenths)});
    }

    // Times ten to the number of nodes, which makes it whole.
    std::int64_t product(const std::string& name, const Links& links) const {
        std::int64_t scaled = 1;
        for (std::size_t i = 0; i < graph.nodes.count; ++i)
            scaled *= i < links.size() ? graph.column(name).values[links[i]] : 10;
        return scaled;
    }

    // Lower is better.
    Key key(const Links& links) const {
        Key key;
        for (const auto& [name, kind] : criteria) {
            std::int64_t worst = kind == Kind::max ? 0 : std::numeric_limits<std::int64_t>::min();  // of the empty path
            for (const LinkId link : links)
                worst = std::max(worst, graph.column(name).values[link] * (kind == Kind::min ? -1 : 1));
            key.push_back(kind == Kind::sum    ? total(graph, name, links)
                          : kind == Kind::prod ? -product(name, links)
                                               : worst);
        }
        return key;
    }

    bool legal(const Links& links) const {
        return total(graph, "c2", links) <= most_total &&
               std::ranges::count(nodes_along(graph, query.source, links), avoided) == 0 &&
               std::ranges::all_of(links, [&](LinkId link) { return graph.column("c3").values[link] <= most_on_link; });
    }

    std::set<Links> paths_on_front(const std::vector<NodeId>& targets) const {
        std::map<Key, std::vector<Links>> by_key;
        for (const NodeId target : targets) {
            for (const Links& links : all_simple_paths(graph, query.source, target)) {
                if (legal(links)) by_key[key(links)].push_back(links);
            }
        }
        std::vector<Key> front;
        std::set<Links> paths;
        for (const auto& entry : by_key) {
            if (std::ranges::any_of(
                    front, [&](const Key& k) { return std::ranges::equal(k, entry.first, std::less_equal{}); }))
                continue;
            front.push_back(entry.first);
            paths.insert(entry.second.begin(), entry.second.end());
        }
        return paths;
    }

    std::vector<Key> front(const std::vector<NodeId>& targets) const {
        std::set<Key> keys;
        for (const Links& links : paths_on_front(targets)) keys.insert(key(links));
        return {keys.begin(), keys.end()};
    }

    std::vector<Key> keys(const Answer& answer, NodeId only = kNone) const {
        std::vector<Key> all;
        for (const Path& path : answer.paths) {
            if (only == kNone || path.target == only) all.push_back(key(path.links));
        }
        return all;
    }

    const char* splitting_strategy() const {
        const solve::Problem& problem = solve::find_problem("pareto");
        return test::splitting_strategy(solve::build_model(problem, graph, problem.read(options)));
    }

    // `threads` is their number, or a pool.
    template <class Threads = int>
    Answer answer(const Options& more, Threads threads = 1) const {
        Options all = options;
        for (const auto& [name, values] : more.values()) all.set(name, values[0]);
        return solve("pareto", graph, more.has("to-all") ? Query{query.source, {}} : query, all, threads).answer;
    }
};

TEST(ParetoExhaustive, EveryAlgorithmFindsTheFront) {
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        const Trial trial(seed);
        const auto front = trial.front(trial.query.targets);
        const auto isa = kernels::supported_isas()[seed % kernels::supported_isas().size()].name;
        for (const solve::Algorithm& algorithm : solve::find_problem("pareto").algorithms) {
            Options options{{"algorithm", algorithm.name}};
            if (algorithm.uses(solve::Algorithm::simd)) options.set("isa", std::string(isa));
            const Answer answer = trial.answer(options, seed % 8 == 0 ? 3 : 1);
            ASSERT_EQ(trial.keys(answer), front) << algorithm.name << ", seed " << seed;
            ASSERT_EQ(answer.status, front.empty() ? Status::no_path : Status::complete);
        }
    }
}

TEST(ParetoExhaustive, EveryStrategyFindsTheFront) {
    std::map<std::string, int> runs;
    for (std::uint64_t seed = 400; seed < 800; ++seed) {
        const Trial trial(seed);
        const auto front = trial.front(trial.query.targets);
        ASSERT_EQ(trial.keys(trial.answer({{"bounds", "whole"}})), front) << seed;
        ASSERT_EQ(trial.keys(trial.answer({{"strategy", trial.splitting_strategy()}})), front) << seed;
        for (const char* strategy : {"halves", "forward", "bands", "zones"}) {
            const std::string refused = refusal([&] {
                const Answer answer = trial.answer(
                    {{"strategy", strategy}, {"contract", seed % 3 == 0 ? "always" : "never"}, {"stats", ""}});
                EXPECT_EQ(trial.keys(answer), front) << strategy << ", seed " << seed;
                runs[strategy] += answer.work.plans.starts_with(strategy) ? 1 : 0;
            });
            ASSERT_THAT(refused, testing::AnyOf("accepted", testing::HasSubstr(fmt::format("{} needs", strategy))));
        }
    }
    EXPECT_THAT(runs, testing::AllOf(testing::SizeIs(4), testing::Each(testing::Pair(testing::_, testing::Gt(15)))));
}

TEST(ParetoExhaustive, TasksInAnyOrderOnAnyNumberOfWorkersFindTheFront) {
    int shared = 0;
    for (std::uint64_t seed = 5000; seed < 5256; ++seed) {
        const Trial trial(seed);
        const auto pool = std::make_shared<ShuffledPool>(1 + seed % 64, seed);
        const auto front = trial.front(trial.query.targets);
        const char* const contract = seed % 3 == 0 ? "always" : "never";
        for (const Options& options : {Options{{"strategy", "forward"}, {"contract", contract}},
                                       Options{{"strategy", trial.splitting_strategy()}, {"contract", contract}},
                                       Options{{"strategy", "halves"}}}) {
            const Answer answer = trial.answer(options, pool);
            ASSERT_EQ(trial.keys(answer), front) << seed;
            shared += answer.work.search_threads > 1 ? 1 : 0;
        }
        const Answer each = trial.answer({{seed % 2 == 0 ? "per-target" : "to-all", ""}}, pool);
        for (const NodeId target : trial.query.targets)
            ASSERT_EQ(trial.keys(each, target), trial.front({target})) << seed;
    }
    EXPECT_GT(shared, 100);  // the other graphs are too small to cut
}

TEST(ParetoExhaustive, EachTargetOrNodeGetsItsOwnFront) {
    for (std::uint64_t seed = 1000; seed < 1200; ++seed) {
        const Trial trial(seed);
        for (const Options& options : {Options{{"per-target", ""}, {"algorithm", seed % 2 == 0 ? "astar" : "bmt"}},
                                       Options{{"per-target", ""}, {"strategy", "halves"}}}) {
            const Answer per_target = trial.answer(options);
            for (const NodeId target : trial.query.targets)
                ASSERT_EQ(trial.keys(per_target, target), trial.front({target})) << seed;
        }
        const Answer to_all = trial.answer({{"to-all", ""}}, std::make_shared<ShuffledPool>(1 + seed % 7, seed));
        for (NodeId node = 0; node < trial.graph.nodes.count; ++node)
            ASSERT_EQ(trial.keys(to_all, node), trial.front({node})) << seed;
    }
}

TEST(ParetoExhaustive, CountsAreTheSizesOfTheFronts) {
    for (std::uint64_t seed = 1200; seed < 1400; ++seed) {
        Trial trial(seed);
        const auto pool = std::make_shared<ShuffledPool>(1 + seed % 7, seed);
        const Answer answer = trial.answer({{"to-all", ""}, {"counts", ""}}, pool);
        std::vector<std::size_t> sizes;
        for (NodeId node = 0; node < trial.graph.nodes.count; ++node) sizes.push_back(trial.front({node}).size());
        trial.most_total = std::numeric_limits<std::int64_t>::max();  // hops ignore the limits on sums
        std::map<std::uint64_t, std::uint64_t> nodes_by_size;
        std::vector<std::array<std::uint64_t, 2>> by_hops;
        for (NodeId node = 0; node < sizes.size(); ++node) {
            if (sizes[node] == 0) continue;
            std::size_t hops = kNone;
            for (const Links& links : all_simple_paths(trial.graph, trial.query.source, node))
                hops = trial.legal(links) ? std::min(hops, links.size()) : hops;
            ASSERT_THAT(answer.node_counts.at(node), testing::FieldsAre(sizes[node], hops)) << seed;
            ++nodes_by_size[sizes[node]];
            by_hops.resize(std::max(by_hops.size(), hops + 1));
            by_hops[hops] = {by_hops[hops][0] + 1, by_hops[hops][1] + sizes[node]};
        }
        const auto& sets = answer.sets.value();
        ASSERT_EQ(sets.by_hops, by_hops) << seed;
        ASSERT_EQ(sets.sizes.size(), nodes_by_size.size()) << seed;
        for (const auto& [size, nodes] : sets.sizes) ASSERT_EQ(nodes, nodes_by_size[size]) << seed;
    }
}

TEST(ParetoExhaustive, TiesAreAllThePathsOnTheFront) {
    for (std::uint64_t seed = 2000; seed < 2500; ++seed) {
        const Trial trial(seed);
        std::set<Links> listed;
        for (const Path& path : trial.answer({{"ties", ""}, {"strategy", seed % 2 == 0 ? "auto" : "halves"}}).paths)
            listed.insert(path.links);
        ASSERT_EQ(listed, trial.paths_on_front(trial.query.targets)) << seed;
    }
}

TEST(ParetoExhaustive, EpsilonMatchesEveryVectorWithinItsFactorByAnyStrategy) {
    int smaller = 0;
    for (std::uint64_t seed = 3000; seed < 3350; ++seed) {
        const Trial trial(seed);
        const auto found = trial.keys(trial.answer({{"epsilon", "0.5"}}));
        const auto front = trial.front(trial.query.targets);
        ASSERT_TRUE(std::ranges::includes(front, found)) << seed;
        Options other{{"epsilon", "0.5"}, {"contract", seed % 2 == 0 ? "always" : "never"}};
        other.set("strategy", seed % 3 == 0 ? "halves" : trial.splitting_strategy());
        ASSERT_EQ(trial.keys(trial.answer(other, std::make_shared<ShuffledPool>(1 + seed % 4, seed))), found) << seed;
        smaller += found.size() < front.size() ? 1 : 0;
        for (const Key& exact : front) {
            ASSERT_TRUE(std::ranges::any_of(found, [&](const Key& near) {
                for (std::size_t d = 0; d < exact.size(); ++d) {
                    if (trial.criteria[d].second == Kind::sum ? 2 * near[d] > 3 * exact[d] : near[d] > exact[d])
                        return false;
                }
                return true;
            })) << seed;
        }
    }
    EXPECT_GT(smaller, 5);
}

TEST(ParetoExhaustive, ASampleHoldsEachCriterionsBestAndALargeOneEverything) {
    for (std::uint64_t seed = 4000; seed < 4150; ++seed) {
        const Trial trial(seed);
        const auto front = trial.front(trial.query.targets);
        for (const char* option : {"sample", "sample-paths"}) {
            const Answer whole = trial.answer({{option, "100000"}, {"algorithm", seed % 2 == 0 ? "astar" : "bmt"}});
            ASSERT_EQ(trial.keys(whole), front) << seed;
            if (front.empty() || trial.options.has("max")) continue;
            ASSERT_EQ(whole.status, Status::approximate);
            const auto few = trial.keys(trial.answer({{option, "1"}}));
            for (std::size_t d = 0; d < trial.criteria.size(); ++d) {
                const auto value = [d](const Key& key) { return key[d]; };
                ASSERT_EQ(std::ranges::min(few, {}, value)[d], std::ranges::min(front, {}, value)[d]) << seed;
            }
        }
    }
}

}  // namespace
}  // namespace paretopath::test
