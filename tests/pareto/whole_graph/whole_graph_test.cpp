// The search to all nodes on graphs of middling size, against a label-correcting search that shares no code with it.
#include <deque>
#include <set>

#include "paretopath/base/storage/hash.h"
#include "paretopath/pareto/stats/check_trace.h"
#include "paretopath/search/path_reader.h"
#include "tests/support/fixtures.h"
#include "tests/support/pools.h"

namespace paretopath::test {
namespace {

using Labels = std::vector<std::pair<Costs, NodeId>>;

// Every node's front, best first.
Labels fronts_by_correcting(const Network& network, NodeId source) {
    std::vector<std::vector<Costs>> sets(network.node_count);
    std::deque<std::pair<Costs, NodeId>> waiting{{Costs(network.dimensions()), source}};
    for (; !waiting.empty(); waiting.pop_front()) {
        const Costs costs = waiting.front().first;
        const NodeId node = waiting.front().second;
        if (std::ranges::any_of(sets[node], [&](const Costs& old) { return covers(old, costs, costs.size()); }))
            continue;
        std::erase_if(sets[node], [&](const Costs& old) { return covers(costs, old, costs.size()); });
        sets[node].push_back(costs);
        for (ArcId arc = network.forward.begin(node); arc < network.forward.end(node); ++arc) {
            waiting.emplace_back(costs, network.forward.head[arc]);
            network.extend(waiting.back().first.data(), network.forward.cost(arc));
        }
    }
    Labels all;
    for (NodeId node = 0; node < sets.size(); ++node) {
        for (const Costs& costs : sets[node]) all.emplace_back(costs, node);
    }
    std::ranges::sort(all);
    return all;
}

Labels labels_in(const Answer& answer) {
    Labels all;
    for (const Path& path : PathReader(answer)) all.emplace_back(path.costs, path.target);
    return all;
}

// A model, and runners on it.
struct WholeGraph {
    const solve::Problem& problem = solve::find_problem("pareto");
    Options criteria;
    Model model;

    WholeGraph(const char* generator, const char* nodes, const char* names)
        : criteria{{"criteria", names}},
          model(solve::build_model(problem, generate(generator, {{"nodes", nodes}, {"criteria", "3"}}),
                                   problem.read(criteria))) {}

    solve::Runner runner(const Options& more, std::shared_ptr<TaskPool> pool = std::make_shared<TaskPool>(1)) const {
        Options all = criteria;
        for (const auto& [name, values] : more.values()) all.set(name, values[0]);
        return {problem, problem.algorithm("auto"), model, problem.read(all), std::move(pool)};
    }
};

TEST(ToAll, ListsAndCountsEveryFrontOnOneToSevenThreadsQueryAfterQuery) {
    for (const WholeGraph& graph :
         {WholeGraph("barabasi", "500", "c1,c2,c3"), WholeGraph("grid", "144", "c1,c2,c3"),
          WholeGraph("barabasi", "500", "c1:min,c2,c3"), WholeGraph("grid", "400", "c1:max,c2:min")}) {
        const std::array<NodeId, 2> sources{0, 77};
        const std::array expected{fronts_by_correcting(graph.model.network, sources[0]),
                                  fronts_by_correcting(graph.model.network, sources[1])};
        std::set<std::uint64_t> digests;
        for (int threads = 1; threads <= 7; ++threads) {
            const auto pool = std::make_shared<ShuffledPool>(threads, threads);
            solve::Runner listing = graph.runner({{"to-all", ""}}, pool);
            solve::Runner counting = graph.runner({{"to-all", ""}, {"counts", ""}}, pool);
            for (std::size_t i = 0; i < sources.size(); ++i) {
                const Answer listed = listing.solve({sources[i], {}});
                ASSERT_EQ(labels_in(listed), expected[i]) << threads;
                EXPECT_EQ(listed.work.search_threads, threads);
                for (const Path& path : PathReader(listed))
                    ASSERT_EQ(graph.model.path_along(sources[i], path.links).costs, path.costs);
                const Answer counted = counting.solve({sources[i], {}});
                EXPECT_EQ(counted.sets.value().labels, expected[i].size());
                digests.insert(digest(graph.model, counted));
            }
        }
        EXPECT_EQ(digests.size(), sources.size());
    }
}

TEST(ToAll, ATableHasTheDigestOfItsPaths) {
    const WholeGraph graph("grid", "225", "c1,c2,c3");
    const Answer answer = graph.runner({{"to-all", ""}}).solve({0, {}});
    std::string text;
    for (const auto& [costs, node] : fronts_by_correcting(graph.model.network, 0))
        text += fmt::format("{} {} {}\n", costs[0], costs[1], costs[2]);
    ASSERT_GT(text.size(), 1 << 16);  // so that it is hashed in pieces
    EXPECT_EQ(digest(graph.model, answer), hash_text(text));
}

TEST(ToAll, WhatAMemoryLimitLeavesIsOnTheFronts) {
    const WholeGraph graph("grid", "900", "c1,c2,c3");
    const Answer whole = graph.runner({{"to-all", ""}}).solve({0, {}});
    const std::string limit = std::to_string(whole.work.peak_bytes / 2);
    const Answer cut = graph.runner({{"to-all", ""}, {"memory-limit", limit}}).solve({0, {}});
    EXPECT_EQ(cut.status, Status::partial);
    EXPECT_THAT(cut.path_count(), testing::AllOf(testing::Gt(0), testing::Lt(whole.path_count())));
    EXPECT_TRUE(std::ranges::includes(labels_in(whole), labels_in(cut)));
    // The search keeps this limit, but the paths that --pick chooses from do not.
    const std::string ample = std::to_string(whole.work.peak_bytes * 3 / 2);
    const Options picking{{"to-all", ""}, {"pick", "knee"}, {"memory-limit", ample}};
    EXPECT_THAT(graph.runner(picking).solve({0, {}}).reason, testing::HasSubstr("memory limit"));
}

TEST(ToAll, RecordedChecksCanBeReplayed) {
    const Scratch scratch;
    const WholeGraph graph("grid", "100", "c1,c2,c3");
    const Options options{{"to-all", ""}, {"record-checks", (scratch / "trace").string()}};
    graph.runner(options, std::make_shared<ShuffledPool>(3, 1)).solve({0, {}});
    const auto trace = pareto::CheckTrace::load(scratch / "trace");
    ASSERT_GT(trace.words.size(), 1000);
    std::vector<std::vector<Costs>> sets(trace.nodes);
    for (auto record = trace.words.begin(); record != trace.words.end(); record += 3) {
        const Costs label{record[1], record[2]};
        std::vector<Costs>& set = sets[record[0] / 2];
        const bool covered = std::ranges::any_of(set, [&](const Costs& old) { return covers(old, label, 2); });
        ASSERT_EQ(record[0] % 2 == 1, covered);
        if (!covered) set.push_back(label);
    }
}

TEST(PerTarget, ManyTargetsShareOneSearch) {
    const WholeGraph graph("barabasi", "500", "c1,c2,c3");
    Query query{1, {}};
    for (NodeId node = 0; node < graph.model.network.node_count; node += 2) query.targets.push_back(node);
    Labels expected = fronts_by_correcting(graph.model.network, query.source);
    std::erase_if(expected, [](const auto& label) { return label.second % 2 == 1; });
    for (const int threads : {1, 3}) {
        const Options options{{"per-target", ""}, {"stats", ""}, {"verify", ""}};
        const Answer answer = graph.runner(options, std::make_shared<ShuffledPool>(threads, 1)).solve(query);
        EXPECT_THAT(answer.work.plans, testing::HasSubstr("delta-stepping"));
        EXPECT_EQ(labels_in(answer), expected);
    }
}

}  // namespace
}  // namespace paretopath::test
