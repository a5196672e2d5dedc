#include "kernels/one_to_all/validator.h"

#include <gmock/gmock.h>

#include "tests/kernels/one_to_all/instances.h"
#include "tests/kernels/one_to_all/job.h"

namespace paretopath::kernels::one_to_all {
namespace {

Verdict verdict_on(Layout layout, const Instance& instance, const Sets& sets) {
    Verdict verdict;
    Job::run(layout, 0, [&](Owners& owners) {
        const GraphShare graph = instance.share(owners, GraphShare::kNoHubs);
        KeptLabels labels(owners.per_rank(), instance.outline.dimensions);
        for (NodeId node = 0; node < instance.outline.nodes; ++node) {
            const std::size_t owner = graph.partition().owner_at(graph.address_of(node));
            const Place place = graph.place_of(owner, graph.address_of(node));
            if (owner - owners.first() >= owners.per_rank()) continue;
            for (const Vector& costs : sets[node]) labels.take(owner - owners.first(), {{&place, 1}, costs});
        }
        const Verdict own = validate(owners, graph, instance.task.sources, labels);
        if (owners.first() == 0) verdict = own;
    });
    return verdict;
}

// Two sums, the second often zero, and a bottleneck, in values of 16, 32 or 64 bits.
Instance validatable(std::mt19937_64& random) {
    const Cost most = Cost{20} << random() % 3 * 16;
    const bool is_directed = random() % 2 == 0;
    Instance instance = random_graph(random, 30, 2, {{1, most}, {0, 3}, {0, 20}}, is_directed);
    instance.outline.bottlenecks = 4;
    return instance;
}

TEST(Validator, AcceptsParetoSetsAndRejectsAnyLabelMissingAddedOrChanged) {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        SCOPED_TRACE(seed);
        std::mt19937_64 random(seed);
        const Layout layout{1 + seed % 3, 1 + seed % 2};
        const Instance instance = validatable(random);
        const Sets right = instance.by_label_setting();
        ASSERT_TRUE(verdict_on(layout, instance, right).valid());

        NodeId node = seed % 10 == 0 ? instance.task.sources[0] : random() % instance.outline.nodes;
        while (right[node].empty()) node = (node + 1) % instance.outline.nodes;
        const Vector label =
            *std::next(right[node].begin(), static_cast<std::ptrdiff_t>(random() % right[node].size()));
        const std::size_t d = random() % 3;
        Vector worse = label;
        ++worse[d];
        Vector better = label;
        --better[label[d] > 0 ? d : 0];
        const auto doctored = [&](bool keeps_label, const std::vector<Vector>& added) {
            Sets sets = right;
            if (!keeps_label) sets[node].erase(label);
            sets[node].insert(added.begin(), added.end());
            return verdict_on(layout, instance, sets);
        };
        EXPECT_FALSE(doctored(false, {}).valid());
        EXPECT_EQ(doctored(true, {label}).redundant, 1);
        EXPECT_EQ(doctored(true, {worse}).redundant, 1);
        EXPECT_FALSE(doctored(false, {worse}).valid());
        if (node != instance.task.sources[0]) {
            EXPECT_GT(doctored(false, {better}).unfounded, 0);
        }
    }
}

// Each of these breaks one rule alone, so none of the three can be spared.
TEST(Validator, NeedsEachOfItsRules) {
    const Instance instance{.outline = {.nodes = 2, .dimensions = 2},
                            .arcs = {{0, 1, {1, 5}}, {0, 1, {5, 1}}, {0, 1, {6, 6}}},
                            .task = {.sources = {0}}};
    const auto broken = [&](const std::multiset<Vector>& at_target) {
        const Verdict verdict = verdict_on({2, 1}, instance, {{{0, 0}}, at_target});
        return std::array{verdict.unfounded, verdict.uncovered, verdict.redundant};
    };
    EXPECT_THAT(broken({{1, 5}, {5, 1}}), testing::ElementsAre(0, 0, 0));
    EXPECT_THAT(broken({{1, 5}, {3, 3}, {5, 1}}), testing::ElementsAre(1, 0, 0));
    EXPECT_THAT(broken({{1, 5}}), testing::ElementsAre(0, 1, 0));
    EXPECT_THAT(broken({{1, 5}, {5, 1}, {6, 6}}), testing::ElementsAre(0, 0, 1));
    EXPECT_EQ(verdict_on({1, 1}, instance, Sets(2)).unfounded, 1);
}

TEST(Validator, AcceptsWhatTheSearchFindsWithHubs) {
    std::mt19937_64 random(1);
    const Instance instance = random_graph(random, 3000, 2, {{1, 35}, {1, 10}, {0, 200}});
    Job::run({2, 2}, 0, [&](Owners& owners) {
        const GraphShare graph = instance.share(owners, 20);
        KeptLabels labels(owners.per_rank(), 3);
        const Outcome outcome = Search(owners, graph, supported_isas().front()).run(instance.task, labels);
        EXPECT_THROW(validate(owners, graph, instance.task.sources, labels), std::invalid_argument);
        const Verdict verdict =
            validate(owners, instance.share(owners, GraphShare::kNoHubs), instance.task.sources, labels);
        EXPECT_TRUE(verdict.valid());
        EXPECT_EQ(verdict.labels, outcome.work.labels);
    });
}

// A cycle that costs nothing could found its own labels.
TEST(Validator, RefusesAGraphWithoutAPositiveSum) {
    const Instance instance{.outline = {.nodes = 2, .dimensions = 2, .bottlenecks = 2}, .arcs = {{0, 1, {0, 1}}}};
    Transport alone;
    Owners owners(alone, 1);
    KeptLabels labels(1, 2);
    EXPECT_THROW(validate(owners, instance.share(owners), {}, labels), std::invalid_argument);
}

}  // namespace
}  // namespace paretopath::kernels::one_to_all
