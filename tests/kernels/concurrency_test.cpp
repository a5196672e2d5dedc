// With plain threads, so that ThreadSanitizer sees every access.
#include <gtest/gtest.h>

#include <random>
#include <set>
#include <thread>

#include "kernels/lock_free_label_set.h"
#include "kernels/spin.h"
#include "kernels/trail.h"

namespace paretopath::kernels {
namespace {

using SharedSets = LockFreeLabelSets<std::int32_t>;
using Triple = std::array<std::int32_t, 3>;

template <class Work>
void on_threads(int count, const Work& work) {
    std::vector<std::jthread> threads;
    threads.reserve(count);
    for (int t = 0; t < count; ++t) threads.emplace_back(work, t);
}

std::set<Triple> undominated(const std::set<Triple>& labels) {
    std::set<Triple> front;
    for (const Triple& label : labels) {
        const auto covers = [&](const Triple& other) { return std::ranges::equal(other, label, std::less_equal{}); };
        if (std::ranges::none_of(front, covers)) front.insert(label);
    }
    return front;
}

TEST(LockFreeLabelSets, EndWithTheFrontThatOneThreadWouldFind) {
    constexpr int kThreads = 6;
    constexpr int kEach = 250;
    for (unsigned seed = 0; seed < 8; ++seed) {
        std::mt19937 random(seed);
        std::vector<Triple> labels(std::size_t{kThreads} * kEach);
        for (Triple& label : labels) {
            label = {static_cast<std::int32_t>(random() % 30), static_cast<std::int32_t>(random() % 30), 0};
            label[2] = 60 - label[0] - label[1] + static_cast<std::int32_t>(random() % 12);
        }
        const SharedSets sets(supported_isas()[seed % supported_isas().size()], 3);
        SharedSets::Set set{};
        std::array<Arena, kThreads> arenas;
        std::vector<std::atomic<int>> evictions(labels.size());
        SpinBarrier together(kThreads);
        on_threads(kThreads, [&](int t) {
            for (int i = t * kEach; i < (t + 1) * kEach; ++i) {
                if (i % 50 == 0) together.arrive_and_wait([] {});
                if (sets.covers(set, labels[i].data())) continue;
                sets.add(set, labels[i].data(), i, arenas[t], [&](std::uint64_t id) { ++evictions[id]; });
            }
        });
        std::set<Triple> kept;
        sets.for_each(set, [&](const std::int32_t* label, std::uint64_t id) {
            EXPECT_TRUE(std::equal(label, label + 3, labels[id].begin()));
            EXPECT_EQ(evictions[id], 0);
            kept.insert(labels[id]);
        });
        EXPECT_EQ(undominated(kept), undominated({labels.begin(), labels.end()}));
        EXPECT_TRUE(std::ranges::all_of(evictions, [](const auto& count) { return count <= 1; }));
    }
}

TEST(LockFreeLabelSets, NeverLoseAMeeting) {
    constexpr int kRounds = 3000;
    const SharedSets sets(supported_isas().front(), 3);
    std::vector<std::array<SharedSets::Set, 2>> pairs(kRounds);
    std::vector<std::array<bool, 2>> saw(kRounds);
    std::array<Arena, 2> arenas;
    SpinBarrier together(2);
    on_threads(2, [&](int side) {
        const Triple label{};
        for (int round = 0; round < kRounds; ++round) {
            if (round % 10 == 0) together.arrive_and_wait([] {});
            sets.add(pairs[round][side], label.data(), 0, arenas[side], [](std::uint64_t) {});
            saw[round][side] = sets.covers(pairs[round][1 - side], label.data());
        }
    });
    EXPECT_TRUE(std::ranges::all_of(saw, [](const auto& both) { return both[0] || both[1]; }));
}

TEST(Trail, LetsThreadsExtendOneChainInTurn) {
    constexpr int kThreads = 4;
    constexpr std::uint32_t kEach = 9000;  // more than a chunk
    Trail trail;
    std::array<Trail::Cursor, kThreads> cursors;
    std::uint8_t lock = 0;
    std::uint32_t last = trail.append(cursors[0], Trail::kStart, 0);
    std::uint32_t count = 0;
    on_threads(kThreads, [&](int t) {
        for (std::uint32_t i = 0; i < kEach; ++i) {
            const SpinGuard guard(&lock);
            last = trail.append(cursors[t], last, count++);
        }
    });
    std::vector<std::uint32_t> links;
    trail.links_to(last, links);
    ASSERT_EQ(links.size(), kThreads * kEach);
    for (std::uint32_t i = 0; i < links.size(); ++i) ASSERT_EQ(links[i], i);
}

}  // namespace
}  // namespace paretopath::kernels
