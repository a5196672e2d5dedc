#include <gtest/gtest.h>

#include <random>
#include <set>

#include "kernels/label_sets/goal_front.h"
#include "kernels/label_sets/serial_label_set.h"

namespace paretopath::kernels {
namespace {

template <class Value>
bool any_covers(const std::vector<std::vector<Value>>& labels, const std::vector<Value>& label) {
    return std::ranges::any_of(labels,
                               [&](const auto& other) { return std::ranges::equal(other, label, std::less_equal{}); });
}

// Near a plane, so that fronts grow large, and with steps that pass 16 bits if `scale` is large.
template <class Value>
std::vector<Value> near_a_plane(std::mt19937& random, std::size_t dimensions, Value scale) {
    std::vector<Value> label(dimensions);
    Value total = 0;
    for (std::size_t d = 1; d < dimensions; ++d) total += label[d] = static_cast<Value>(random() % 200);
    label[0] = static_cast<Value>(200 * dimensions - total + random() % 30);
    for (Value& value : label) value *= scale;
    return label;
}

TEST(Fronts, AnswerAsAListOfEverythingInserted) {
    std::mt19937 random(3);
    for (const Isa& isa : supported_isas()) {
        for (const std::size_t dimensions : {2, 3, 4, 7}) {
            for (const std::uint32_t scale : {1, 70}) {
                const Fronts<std::uint32_t> fronts(isa, dimensions);
                Storage front{};
                Arena arena;
                GoalFront<std::uint32_t> goal;
                goal.reset(isa, dimensions);
                std::vector<std::vector<std::uint32_t>> all;
                for (int i = 0; i < 500; ++i) {
                    const auto label = near_a_plane(random, dimensions, scale);
                    const bool covered = any_covers(all, label);
                    ASSERT_EQ(fronts.covers(front, label.data()), covered) << isa.name << ' ' << dimensions;
                    ASSERT_EQ(goal.covers(label.data()), covered) << isa.name << ' ' << dimensions;
                    ASSERT_EQ(fronts.insert(front, label.data(), arena), !covered);
                    if (covered) continue;
                    goal.insert(label.data());
                    all.push_back(label);
                }
                EXPECT_GT(all.size(), 64);  // or the goal front's index went untested
            }
        }
    }
}

// The last labels widen the lanes of a front that has groups by then.
TEST(Fronts, AnswerTheSameOnceTheyHaveGroups) {
    std::mt19937 random(5);
    for (const auto& [dimensions, count] : {std::pair<std::size_t, std::size_t>{4, 1200}, {9, 400}}) {
        std::vector<std::vector<std::uint32_t>> all;
        std::vector<Storage> front_on(supported_isas().size());
        Arena arena;
        std::size_t refused = 0;
        while (all.size() < count) {
            auto label = near_a_plane(random, dimensions, 1U);
            if (!all.empty() && random() % 2 == 0) label = all[random() % all.size()];
            label[random() % dimensions] += all.size() > count - 50 ? 40'000 : 0;
            label[random() % dimensions] -= std::ranges::min(label) > 0 ? random() % 2 : 0;
            const bool covered = any_covers(all, label);
            for (std::size_t i = 0; i < front_on.size(); ++i) {
                const Fronts<std::uint32_t> fronts(supported_isas()[i], dimensions);
                ASSERT_EQ(fronts.insert(front_on[i], label.data(), arena), !covered) << supported_isas()[i].name;
            }
            covered ? void(++refused) : all.push_back(label);
        }
        EXPECT_GT(refused, 50);
        EXPECT_GT(front_on[0].size, count - 150);
        EXPECT_TRUE(front_on[0].has_full_lanes);
    }
}

TEST(SerialLabelSets, KeepTheIdentitiesOfExactlyTheUndominatedLabels) {
    std::mt19937 random(4);
    const SerialLabelSets<std::int32_t> sets(supported_isas().front(), 3);
    SerialLabelSets<std::int32_t>::Set set{};
    Arena arena;
    std::vector<std::vector<std::int32_t>> added;
    std::set<std::uint64_t> evicted;
    for (int i = 0; i < 1000; ++i) {
        const auto label = near_a_plane(random, 3, 1);
        if (sets.covers(set, label.data())) continue;
        sets.add(set, label.data(), added.size(), arena, [&](std::uint64_t id) { evicted.insert(id); });
        added.push_back(label);
    }
    std::set<std::uint64_t> kept;
    sets.for_each(set, [&](const std::int32_t* label, std::uint64_t id) {
        EXPECT_TRUE(std::equal(label, label + 3, added[id].begin()));
        kept.insert(id);
    });
    for (std::size_t id = 0; id < added.size(); ++id) {
        const bool dominated =
            any_covers({added.begin() + static_cast<std::ptrdiff_t>(id) + 1, added.end()}, added[id]);
        EXPECT_EQ(evicted.contains(id), dominated);
        EXPECT_EQ(kept.contains(id), !dominated);
    }
    EXPECT_FALSE(evicted.empty());
}

TEST(SerialLabelSets, KnowTheLeastValueOfEachDimension) {
    const SerialLabelSets<std::int32_t> sets(supported_isas().front(), 2);
    SerialLabelSets<std::int32_t>::Set set{};
    Arena arena;
    for (std::int32_t i = 0; i < 40; ++i)
        sets.add(set, std::array{7 + i, 90 - i}.data(), 0, arena, [](std::uint64_t) {});
    std::array<std::int32_t, 2> least{};
    sets.least(set, least.data());
    EXPECT_EQ(least, (std::array{7, 51}));
}

}  // namespace
}  // namespace paretopath::kernels
