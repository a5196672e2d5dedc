#include "kernels/dominance/dominance.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <random>
#include <set>

#include "kernels/support/memory.h"

namespace paretopath::kernels {
namespace {

template <class Lane>
class ScanOnEveryIsa : public testing::Test {};
using LaneTypes = testing::Types<std::int16_t, std::int32_t, std::int64_t>;
TYPED_TEST_SUITE(ScanOnEveryIsa, LaneTypes);

TYPED_TEST(ScanOnEveryIsa, AgreesWithAPlainLoop) {
    using Lane = TypeParam;
    std::mt19937 random(1);
    // Ties, and both ends of the range, where a wrong sign would show.
    const std::array<Lane, 5> values{0, 1, 2, kUnusedLane<Lane> - 2, kUnusedLane<Lane> - 1};
    std::array<int, 2> outcomes{};
    for (int round = 0; round < 1500; ++round) {
        const std::size_t dimensions = 1 + random() % 16;
        const std::size_t size = random() % 70;
        const std::size_t count = blocks_for(size);
        const Pages pages((count * kBlockLabels * dimensions + 1) * sizeof(Lane));
        auto* const blocks = reinterpret_cast<Lane*>(pages.data());
        std::vector<Lane> query(dimensions);
        for (Lane& value : query) value = values[random() % values.size()];

        std::size_t cover = 0;
        std::vector<std::uint32_t> covered(count + 1);
        for (std::size_t i = 0; i < count * kBlockLabels; ++i) {
            bool below = true;
            bool above = true;
            for (std::size_t d = 0; d < dimensions; ++d) {
                const Lane value = i < size ? values[random() % values.size()] : kUnusedLane<Lane>;
                blocks[lane_index(i, d, dimensions)] = value;
                below = below && value <= query[d];
                above = above && value >= query[d];
            }
            if (below) cover = i / kBlockLabels + 1;
            if (above) covered[i / kBlockLabels + 1] |= 1U << i % kBlockLabels;
        }
        while (covered.size() > 1 && covered.back() == 0) covered.pop_back();
        ++outcomes.at(cover != 0 ? 1 : 0);

        for (const Isa& isa : supported_isas()) {
            const Scan<Lane> scan = isa.scan<Lane>(dimensions);
            std::uint32_t lanes = 0;
            ASSERT_EQ(scan.find_cover(blocks, count, dimensions, query.data()), cover) << isa.name;
            ASSERT_EQ(scan.find_covered(blocks, count, dimensions, query.data(), lanes), covered.size() - 1)
                << isa.name;
            ASSERT_EQ(lanes, covered.back()) << isa.name;
        }
    }
    EXPECT_GT(std::min(outcomes[0], outcomes[1]), 200);
}

TYPED_TEST(ScanOnEveryIsa, ListsTheCoveringLanesOfABlock) {
    using Lane = TypeParam;
    constexpr std::size_t kDimensions = 3;
    std::mt19937 random(3);
    const Pages pages(kBlockLabels * kDimensions * sizeof(Lane));
    auto* const block = reinterpret_cast<Lane*>(pages.data());
    const auto draw = [&] { return static_cast<Lane>(random() % 3); };
    for (std::size_t round = 0; round < 300; ++round) {
        const std::size_t compared = 1 + round % kDimensions;
        const std::array query{draw(), draw(), draw()};
        std::generate_n(block, kBlockLabels * kDimensions, draw);
        std::uint32_t expected = 0;
        for (std::size_t i = 0; i < kBlockLabels; ++i) {
            bool below = true;
            for (std::size_t d = 0; d < compared; ++d) below &= block[lane_index(i, d, kDimensions)] <= query.at(d);
            expected |= below ? 1U << i : 0;
        }
        for (const Isa& isa : supported_isas())
            ASSERT_EQ(isa.scan<Lane>(kDimensions).covering_lanes(block, compared, query.data()), expected) << isa.name;
    }
}

TYPED_TEST(ScanOnEveryIsa, ChecksEachQueryAgainstItsOwnBlock) {
    using Lane = TypeParam;
    constexpr std::uint32_t kBlocks = 5, kFirstNumber = 100;
    struct Record {
        std::uint32_t block;
        std::array<Lane, 7> values;
    };
    std::mt19937 random(5);
    std::set<bool> outcomes;
    for (const std::size_t dimensions : {2, 3, 7}) {
        const std::size_t stride = kBlockLabels * dimensions;
        const Pages pages(kBlocks * stride * sizeof(Lane));
        auto* const blocks = reinterpret_cast<Lane*>(pages.data());
        const auto draw = [&] { return static_cast<Lane>(random() % 20); };
        std::generate_n(blocks, kBlocks * stride, draw);
        std::array<Record, 100> records{};
        std::array<bool, records.size()> expected{};
        for (std::size_t r = 0; r < records.size(); ++r) {
            const std::uint32_t block = random() % kBlocks;
            records[r].block = kFirstNumber + block;
            std::ranges::generate(records[r].values, draw);
            for (std::size_t i = block * kBlockLabels; i < (block + 1) * kBlockLabels; ++i) {
                bool below = true;
                for (std::size_t d = 0; d < dimensions; ++d)
                    below &= blocks[lane_index(i, d, dimensions)] <= records[r].values[d];
                expected[r] |= below;
            }
        }
        outcomes.insert(expected.begin(), expected.end());
        const Queries<Lane> queries{&records[0].block, records[0].values.data(), sizeof(Record), records.size()};
        for (const Isa& isa : supported_isas()) {
            std::array<bool, records.size()> covered{};
            isa.scan<Lane>(dimensions).check_each(blocks, kFirstNumber, dimensions, queries, covered.data());
            ASSERT_EQ(covered, expected) << isa.name;
        }
    }
    EXPECT_EQ(outcomes.size(), 2);
}

TYPED_TEST(ScanOnEveryIsa, KeepsTheFrontOfWhatABlockIsOffered) {
    using Lane = TypeParam;
    using Label = std::vector<Lane>;
    const auto covers = [](const Label& a, const Label& b) {
        return std::equal(a.begin(), a.end(), b.begin(), std::less_equal{});
    };
    std::mt19937 random(4);
    std::set<Offer> outcomes;
    for (const Isa& isa : supported_isas()) {
        for (const std::size_t dimensions : {2, 4, 7}) {
            const Pages pages(kBlockLabels * dimensions * sizeof(Lane));
            auto* const block = reinterpret_cast<Lane*>(pages.data());
            std::fill_n(block, kBlockLabels * dimensions, kUnusedLane<Lane>);
            std::multiset<Label> front;
            for (int round = 0; round < 100; ++round) {
                Label label(dimensions);
                for (Lane& value : label) value = static_cast<Lane>(random() % 50);
                Offer expected = Offer::covered;
                if (std::ranges::none_of(front, [&](const Label& kept) { return covers(kept, label); })) {
                    std::erase_if(front, [&](const Label& kept) { return covers(label, kept); });
                    expected = front.size() < kBlockLabels ? Offer::taken : Offer::no_room;
                }
                if (expected == Offer::taken) front.insert(label);
                outcomes.insert(expected);
                ASSERT_EQ(isa.scan<Lane>(dimensions).offer(block, dimensions, label.data()), expected) << isa.name;
                std::multiset<Label> held;
                for (std::size_t i = 0; i < kBlockLabels; ++i) {
                    for (std::size_t d = 0; d < dimensions; ++d) label[d] = block[lane_index(i, d, dimensions)];
                    if (label != Label(dimensions, kUnusedLane<Lane>)) held.insert(label);
                }
                ASSERT_EQ(held, front) << isa.name;
            }
        }
    }
    EXPECT_EQ(outcomes.size(), 3);
}

TEST(BitScan, FindsTheLastCommonWordOnEveryIsa) {
    std::mt19937 random(2);
    for (int round = 0; round < 2000; ++round) {
        const std::size_t words = random() % 33;
        std::vector<std::array<std::uint64_t, 32>> rows(1 + random() % 4);
        std::vector<const std::uint64_t*> starts;
        for (auto& row : rows) {
            for (std::uint64_t& word : row) word = std::uint64_t{1} << random() % 4 * 21;
            starts.push_back(row.data());
        }
        std::size_t expected = 0;
        for (std::size_t w = 0; w < words; ++w) {
            if (std::ranges::all_of(rows, [&](const auto& row) { return row[w] == rows[0][w]; })) expected = w + 1;
        }
        for (const Isa& isa : supported_isas()) {
            ASSERT_EQ(isa.bits.find_common(starts.data(), starts.size(), words), expected) << isa.name;
        }
    }
}

}  // namespace
}  // namespace paretopath::kernels
