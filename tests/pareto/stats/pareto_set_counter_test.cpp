// The Pareto sets that --stats reports.
#include "paretopath/pareto/stats/pareto_set_counter.h"

#include <numeric>
#include <set>

#include "tests/support/brute_force.h"
#include "tests/support/fixtures.h"

namespace paretopath::pareto {
namespace {

using SetSizes = decltype(Counters::set_sizes);

std::uint32_t undominated_pair_by_pair(const std::set<Costs>& labels) {
    return static_cast<std::uint32_t>(std::ranges::count_if(labels, [&](const Costs& label) {
        return std::ranges::none_of(
            labels, [&](const Costs& other) { return other != label && covers(other, label, label.size()); });
    }));
}

TEST(Census, BothCountersAgreeWithComparingEveryPair) {
    constexpr std::size_t kWidth = 4;
    const kernels::Isa& isa = kernels::supported_isas().front();
    Random random(1, "census");
    ParetoSetCounter<std::uint32_t, kWidth> ordered;
    ordered.begin(isa, 1);
    for (int round = 0; round < 100; ++round) {
        ParetoSetCounter<std::uint32_t, kWidth>::Log log;
        std::set<Costs> settled;
        Costs all;
        std::vector<std::uint32_t> ids(60);
        std::iota(ids.begin(), ids.end(), 0);
        for (const std::uint32_t id : ids) {
            std::array<std::uint32_t, kWidth> f{id / 20};  // many share a key
            for (std::size_t d = 1; d < kWidth; ++d) f[d] = static_cast<std::uint32_t>(random.below(9));
            const Costs label(f.begin(), f.end());
            all.insert(all.end(), label.begin(), label.end());
            if (std::ranges::any_of(settled, [&](const Costs& earlier) { return covers(earlier, label, kWidth); }))
                continue;
            settled.insert(label);
            log.labels.push_back({f, 0});
        }
        ordered.count(log);
        EXPECT_EQ(ordered.take(0).size, undominated_pair_by_pair(settled));
        EXPECT_EQ(LabelListCounter(isa, all, kWidth).count(ids), undominated_pair_by_pair(settled));
    }
}

TEST(Census, ToAllGivesTheSetsOfAllSimplePaths) {
    Random random(2, "census");
    for (int round = 0; round < 100; ++round) {
        const Graph graph = test::random_multigraph(random, 3);
        SetSizes expected{};
        for (NodeId node = 0; node < graph.nodes.count; ++node) {
            std::set<Costs> labels;
            for (const test::Links& links : test::all_simple_paths(graph, 0, node)) {
                const auto total = [&](const char* column) {
                    return static_cast<Cost>(test::total(graph, column, links));
                };
                labels.insert({total("c1"), total("c2"), total("c3")});
            }
            if (!labels.empty()) ++expected[std::bit_width(undominated_pair_by_pair(labels)) - 1];
        }
        const Options options{{"criteria", "c1,c2,c3"}, {"to-all", ""}, {"stats", ""}};
        EXPECT_EQ(test::solve("pareto", graph, {0, {}}, options).answer.work.set_sizes, expected);
    }
}

// Node k of this chain has 2^k paths, all on its front, and each begins a path of the last node's front. The sets that
// the checks use have one entry each.
TEST(Census, ASearchWithATargetCountsWholeLabels) {
    constexpr NodeId kStages = 7;
    std::string text = "source,target,a,b\n";
    for (NodeId k = 0; k < kStages; ++k)
        text += fmt::format("n{0},n{1},{2},1\nn{0},n{1},1,{2}\n", k, k + 1, 1 + (1 << k));
    const Graph graph = test::graph_from(text, {{"directed", ""}});
    SetSizes expected{};
    std::fill_n(expected.begin(), kStages + 1, 1);
    for (const auto& [name, value] :
         {std::pair{"strategy", "forward"}, {"strategy", "halves"}, {"algorithm", "pareto-bfs"}}) {
        const Options options{{"criteria", "a,b"}, {"stats", ""}, {name, value}};
        const Counters work = test::solve("pareto", graph, {0, {kStages}}, options).answer.work;
        if (std::string_view(value) != "halves") {
            EXPECT_EQ(work.set_sizes, expected) << value;
        }
        // The halves' backward labels may outnumber the forward ones, but a node counts once.
        EXPECT_EQ(std::accumulate(work.set_sizes.begin(), work.set_sizes.end(), 0U), kStages + 1) << value;
        EXPECT_EQ(work.set_sizes[kStages], 1) << value;
    }
}

}  // namespace
}  // namespace paretopath::pareto
