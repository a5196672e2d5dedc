#include <gmock/gmock.h>

#include <atomic>
#include <map>

#include "kernels/one_to_all/set_counter.h"
#include "tests/kernels/one_to_all/instances.h"
#include "tests/kernels/one_to_all/job.h"

namespace paretopath::kernels::one_to_all {
namespace {

// From one to seven owners in every arrangement, and two grids of ranks.
constexpr std::array<Layout, 14> kLayouts{
    {{1, 1}, {1, 2}, {2, 1}, {1, 3}, {3, 1}, {2, 2}, {1, 5}, {5, 1}, {2, 3}, {3, 2}, {1, 7}, {7, 1}, {9, 1}, {10, 2}}};

struct Found {
    NodeId node;
    Vector costs;
    std::uint32_t number;
};

// Keeps a rank's labels, and checks that buckets come in the order of the leading criterion.
class ListSink final : public LabelSink {
public:
    ListSink(const Owners& owners, const GraphShare& graph, const Task& task)
        : owners_(owners), graph_(graph), lead_(leading_criterion(graph, task.objectives)), lists_(owners.per_rank()) {}

    void begin(std::size_t owner) override { lists_[owner] = {}; }
    void take(std::size_t owner, const SettledLabels& labels) override {
        const std::size_t dimensions = graph_.outline().dimensions;
        List& list = lists_[owner];
        for (std::size_t i = 0; i < labels.places.size(); ++i) {
            const auto costs = labels.costs.subspan(i * dimensions, dimensions);
            EXPECT_GE(costs[lead_], list.least_allowed);
            list.past_greatest = std::max(list.past_greatest, costs[lead_] + 1);
            list.labels.push_back({graph_.partition().node_at(owners_.first() + owner, labels.places[i]),
                                   {costs.begin(), costs.end()},
                                   labels.numbers.empty() ? 0 : labels.numbers[i]});
        }
    }
    void end_bucket(std::size_t owner) override { lists_[owner].least_allowed = lists_[owner].past_greatest; }
    std::size_t bytes(std::size_t /*owner*/) const override { return 0; }

    std::vector<Found> all() const {
        std::vector<Found> labels;
        for (const List& list : lists_) labels.insert(labels.end(), list.labels.begin(), list.labels.end());
        return labels;
    }

private:
    struct List {
        std::vector<Found> labels;
        Cost least_allowed = 0, past_greatest = 0;
    };

    const Owners& owners_;
    const GraphShare& graph_;
    std::uint32_t lead_;
    std::vector<List> lists_;
};

void expect_simple_path(const Instance& instance, const PathTree& tree, const Found& label) {
    std::vector<std::uint32_t> links;
    tree.links.links_to(label.number, links);
    NodeId node = links.empty() ? label.node : instance.arcs[links.front()].tail;
    EXPECT_THAT(instance.task.sources, testing::Contains(node));
    std::set<NodeId> visited{node};
    Vector costs(instance.outline.dimensions);
    for (const std::uint32_t link : links) {
        ASSERT_EQ(instance.arcs[link].tail, node);
        node = instance.arcs[link].head;
        costs = instance.extended(costs, instance.arcs[link]);
        EXPECT_TRUE(visited.insert(node).second);
    }
    EXPECT_EQ(node, label.node);
    EXPECT_EQ(costs, label.costs);
}

struct Searched {
    Sets sets;
    Outcome outcome;
};

// The seed picks the order of messages, the instruction set, the hubs, and on one rank whether paths are built.
Searched search_on(Layout layout, const Instance& instance, std::uint64_t seed) {
    const std::array<std::optional<std::uint64_t>, 3> hub_arcs{std::nullopt, 3, 8};
    Searched searched{Sets(instance.outline.nodes)};
    std::mutex mutex;
    Job::run(layout, seed, [&](Owners& owners) {
        const GraphShare graph = instance.share(owners, hub_arcs[seed % 3]);
        PathTree tree;
        Task task = instance.task;
        task.tree = layout.ranks == 1 && seed / 3 % 2 == 0 ? &tree : nullptr;
        ListSink sink(owners, graph, task);
        const Outcome outcome = Search(owners, graph, supported_isas()[seed % supported_isas().size()]).run(task, sink);
        const std::scoped_lock lock(mutex);
        searched.outcome = outcome;
        for (const Found& label : sink.all()) {
            searched.sets[label.node].emplace(label.costs.begin(), label.costs.begin() + task.objectives);
            EXPECT_TRUE(instance.meets_limits(label.costs));
            if (task.tree != nullptr) expect_simple_path(instance, tree, label);
        }
    });
    return searched;
}

std::size_t labels_in(const Sets& sets) {
    return std::transform_reduce(sets.begin(), sets.end(), std::size_t{0}, std::plus{},
                                 [](const auto& set) { return set.size(); });
}

TEST(OneToAll, FindsWhatEnumeratingAllPathsFinds) {
    for (std::uint64_t seed = 0; seed < 700; ++seed) {
        std::mt19937_64 random(seed);
        const NodeId nodes = 1 + random() % 8;
        const std::size_t dimensions = 1 + random() % (seed % 10 == 0 ? 12 : 4);
        const Instance instance = random_instance(random, nodes, dimensions);
        const Searched searched = search_on(kLayouts[random() % kLayouts.size()], instance, seed);
        ASSERT_EQ(searched.sets, instance.by_enumeration()) << "seed " << seed;
        ASSERT_EQ(searched.outcome.work.labels, labels_in(searched.sets));
    }
}

TEST(OneToAll, FindsWhatLabelSettingFindsOnMediumGraphs) {
    for (std::uint64_t seed = 0; seed < 5 * kLayouts.size(); ++seed) {
        std::mt19937_64 random(seed);
        const std::size_t dimensions = 1 + random() % 5;
        const Instance instance = random_instance(random, 300 / dimensions, dimensions);
        ASSERT_EQ(search_on(kLayouts[seed % kLayouts.size()], instance, seed).sets, instance.by_label_setting())
            << "seed " << seed;
    }
}

// Step i of a chain costs 2^i in either the second or the third criterion, and a third arc is dominated. So node n has
// 2^n Pareto vectors, of which none covers another even without the leading criterion.
TEST(OneToAll, KeepsSetsThatOutgrowABlock) {
    constexpr NodeId kSteps = 9;
    for (const std::uint32_t dimensions : {3, 4, 6}) {
        Instance instance{.outline = {.nodes = kSteps + 1, .dimensions = dimensions, .with_links = true},
                          .task = {.sources = {0}, .objectives = dimensions}};
        for (NodeId node = 0; node < kSteps; ++node) {
            for (const Vector& costs :
                 {Vector{1, Cost{1} << node, 0}, {2, 0, Cost{1} << node}, {3, 0, Cost{1} << node}}) {
                instance.arcs.push_back({node, node + 1, costs});
                instance.arcs.back().costs.resize(dimensions, 1);
            }
        }
        for (std::uint64_t seed = 0; seed < 6; ++seed) {
            const Sets sets = search_on(kLayouts[seed], instance, seed).sets;
            for (NodeId node = 0; node <= kSteps; ++node) EXPECT_EQ(sets[node].size(), std::size_t{1} << node);
        }
    }
}

TEST(OneToAll, WidensBucketsThatProveNearlyEmpty) {
    std::mt19937_64 random(4);
    Instance instance = random_graph(random, 400, 2, {{0, 24}, {1, 10}});
    for (Instance::Arc& arc : instance.arcs) arc.costs[0] = (Cost{1} << arc.costs[0]) + random() % 3;
    const Sets sets = instance.by_label_setting();
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        const Searched searched = search_on(kLayouts[seed], instance, seed);
        EXPECT_EQ(searched.sets, sets);
        EXPECT_GT(searched.outcome.bucket_bits, 12);
        EXPECT_LT(searched.outcome.buckets, labels_in(sets) / 4);
    }
}

Instance chain(NodeId nodes, Cost cost) {
    Instance instance{.outline = {.nodes = nodes, .dimensions = 2}, .task = {.sources = {0}, .objectives = 2}};
    for (NodeId node = 0; node + 1 < nodes; ++node) instance.arcs.push_back({node, node + 1, {1, cost}});
    return instance;
}

TEST(OneToAll, StartsAgainInWiderLanesWhenAPathOutgrowsThem) {
    // 32,767 = 151 * 217 marks an unused lane of 16 bits, so it is the first value that does not fit.
    for (const auto& [nodes, cost, lane_bits] :
         {std::tuple<NodeId, Cost, unsigned>{151, 217, 16}, {152, 217, 32}, {40, Cost{1} << 26, 64}}) {
        const Searched searched = search_on({2, 1}, chain(nodes, cost), 0);
        EXPECT_EQ(searched.outcome.lane_bits, lane_bits);
        EXPECT_EQ(searched.sets, chain(nodes, cost).by_label_setting());
    }
}

TEST(OneToAll, RefusesAPathThatOutgrowsAllLanesUnlessALimitEndsItFirst) {
    Instance instance = chain(4, Cost{1} << 62);
    Transport alone;
    Owners owners(alone, 1);
    const GraphShare graph = instance.share(owners);
    ListSink sink(owners, graph, instance.task);
    Search search(owners, graph, supported_isas().front());
    EXPECT_THROW(search.run(instance.task, sink), std::overflow_error);
    instance.task.limits = {kInfinite, Cost{1} << 62};
    EXPECT_EQ(search.run(instance.task, sink).work.labels, 2);
}

TEST(OneToAll, EndsOnAllRanksWithParetoLabelsOnlyWhenOneOwnerMustStop) {
    std::mt19937_64 random(1);
    Instance instance = random_graph(random, 1500, 2, {{0, 30}, {1, 10}, {1, 50}});
    const Sets whole = instance.by_label_setting();
    for (const Layout layout : {Layout{1, 1}, {1, 2}, {2, 1}}) {
        std::atomic<bool> has_stopped_one = false;
        instance.task.must_stop = [&](std::size_t, const Work& work) {
            return work.labels > 0 && !has_stopped_one.exchange(true);
        };
        const Searched searched = search_on(layout, instance, 0);
        EXPECT_FALSE(searched.outcome.complete);
        EXPECT_THAT(labels_in(searched.sets), testing::AllOf(testing::Gt(0), testing::Lt(labels_in(whole))));
        for (NodeId node = 0; node < instance.outline.nodes; ++node)
            ASSERT_TRUE(std::ranges::includes(whole[node], searched.sets[node]));
    }
}

TEST(OneToAll, AnswersOneQueryAfterAnotherEvenIfOneWasStopped) {
    std::mt19937_64 random(2);
    Instance instance = random_graph(random, 60, 2, {{0, 9}, {1, 9}, {1, 9}});
    Transport alone;
    Owners owners(alone, 3);
    const GraphShare graph = instance.share(owners, 6);
    Search search(owners, graph, supported_isas().front());
    SetCounter counter(owners, graph, std::vector<ValueScale>(3));
    for (NodeId source = 0; source < 6; ++source) {
        instance.task.sources = {source};
        instance.task.must_stop = [&](std::size_t owner, const Work&) { return source % 2 == 0 && owner == 1; };
        const Outcome outcome = search.run(instance.task, counter);
        EXPECT_EQ(outcome.complete, source % 2 == 1);
        EXPECT_EQ(counter.summarise(instance.task).labels,
                  outcome.complete ? labels_in(instance.by_label_setting()) : 0);
    }
}

TEST(OneToAll, RecordsChecksThatAPlainListConfirms) {
    std::mt19937_64 random(3);
    Instance instance = random_graph(random, 80, 2, {{1, 30}, {1, 10}, {1, 50}});
    std::vector<std::vector<Vector>> closed(instance.outline.nodes);
    std::array<std::size_t, 2> by_outcome{};
    instance.task.on_check = [&](NodeId node, std::span<const Cost> compared, bool covered) {
        const Vector label(compared.begin(), compared.end());
        const auto covers_it = [&](const Vector& other) { return Instance::covers(other, label); };
        EXPECT_EQ(covered, std::ranges::any_of(closed[node], covers_it));
        if (!covered) closed[node].push_back(label);
        ++by_outcome[covered ? 1 : 0];
    };
    const std::size_t labels = labels_in(search_on({1, 1}, instance, 0).sets);
    EXPECT_EQ(by_outcome[0], labels);
    EXPECT_GT(by_outcome[1], 0);
}

TEST(OneToAll, TimesItsChecksOnlyIfAsked) {
    Instance instance = chain(1000, 1);
    EXPECT_EQ(search_on({2, 1}, instance, 0).outcome.work.nanoseconds_checking, 0);
    instance.task.times_checks = true;
    EXPECT_GT(search_on({2, 1}, instance, 0).outcome.work.nanoseconds_checking, 0);
}

SetStatistics count_on(Layout layout, const Instance& instance, const std::vector<ValueScale>& scales) {
    SetStatistics statistics;
    Job::run(layout, 0, [&](Owners& owners) {
        const GraphShare graph = instance.share(owners, layout.threads == 2 ? 5 : GraphShare::kNoHubs);
        SetCounter counter(owners, graph, scales);
        Search(owners, graph, supported_isas().front()).run(instance.task, counter);
        const SetStatistics own = counter.summarise(instance.task);
        if (owners.first() == owners.count() - owners.per_rank()) statistics = own;
    });
    return statistics;
}

// Hops are the Pareto sets of a single criterion that costs one on every usable arc.
Sets hops_in(const Instance& instance) {
    Instance unit{.outline = {.nodes = instance.outline.nodes, .dimensions = 1},
                  .task = {.sources = instance.task.sources, .objectives = 1}};
    for (Instance::Arc arc : instance.arcs) {
        for (std::size_t d = 0; d < arc.costs.size(); ++d) arc.costs[d] *= instance.outline.is_bottleneck(d) ? 1 : 0;
        if (instance.meets_limits(arc.costs)) unit.arcs.push_back({arc.tail, arc.head, {1}});
    }
    return unit.by_label_setting();
}

TEST(SetCounter, CountsTheSameSetsAndDigestOnAnyOwners) {
    for (std::uint64_t seed = 0; seed < 3 * kLayouts.size(); ++seed) {
        std::mt19937_64 random(seed);
        const Instance instance = random_instance(random, 50, 3);
        const Sets sets = instance.by_label_setting();
        const Sets hops = hops_in(instance);
        std::map<std::uint64_t, std::uint64_t> nodes_by_size;
        std::vector<SetStatistics::Pair> by_hops;
        for (NodeId node = 0; node < instance.outline.nodes; ++node) {
            if (sets[node].empty()) continue;
            ++nodes_by_size[sets[node].size()];
            const Cost distance = hops[node].begin()->front();
            by_hops.resize(std::max<std::size_t>(by_hops.size(), distance + 1));
            by_hops[distance][0] += 1;
            by_hops[distance][1] += sets[node].size();
        }
        std::vector<SetStatistics::Pair> sizes;
        sizes.reserve(nodes_by_size.size());
        for (const auto& [size, nodes] : nodes_by_size) sizes.push_back({size, nodes});

        const std::vector<ValueScale> scales(instance.task.objectives);
        const SetStatistics counted = count_on(kLayouts[seed % kLayouts.size()], instance, scales);
        EXPECT_EQ(counted.labels, labels_in(sets));
        EXPECT_EQ(counted.sizes, sizes);
        EXPECT_EQ(counted.by_hops, by_hops);
        EXPECT_EQ(counted.digest, count_on({1, 1}, instance, scales).digest);
    }
}

TEST(SetCounter, DigestsValuesWhateverCostsStandForThem) {
    // The bandwidths 100 and 10, as ranks from the widest on, and as 100 - bandwidth.
    const std::array<std::int64_t, 3> levels{std::numeric_limits<std::int64_t>::max(), 100, 10};
    const auto digest = [](Cost first, Cost second, NodeId last, const ValueScale& scale) {
        const Instance instance{.outline = {.nodes = 4, .dimensions = 2, .bottlenecks = 2},
                                .arcs = {{0, 1, {1, first}}, {1, last, {1, second}}},
                                .task = {.sources = {0}, .objectives = 2}};
        return count_on({1, 1}, instance, {{}, scale}).digest;
    };
    const std::uint64_t ranked = digest(1, 2, 2, {.levels = levels});
    EXPECT_EQ(ranked, digest(0, 90, 2, {.offset = 100, .step = -1}));
    EXPECT_NE(ranked, digest(0, 89, 2, {.offset = 100, .step = -1}));
    EXPECT_NE(ranked, digest(1, 2, 3, {.levels = levels}));
}

}  // namespace
}  // namespace paretopath::kernels::one_to_all
