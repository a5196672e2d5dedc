// With plain threads, so that ThreadSanitizer sees every access.
#include <gtest/gtest.h>

#include <barrier>
#include <mutex>
#include <random>
#include <set>
#include <thread>

#include "kernels/label_sets/lock_free_label_set.h"
#include "kernels/support/mailbox.h"
#include "kernels/support/parent_links.h"

namespace paretopath::kernels {
namespace {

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

TEST(LockFreeLabelSet, EveryReaderEndsWithTheFrontThatOneThreadWouldFind) {
    constexpr int kThreads = 6;
    constexpr int kEach = 250;
    for (unsigned seed = 0; seed < 8; ++seed) {
        std::mt19937 random(seed);
        std::vector<Triple> labels(std::size_t{kThreads} * kEach);
        for (Triple& label : labels) {
            label = {static_cast<std::int32_t>(random() % 30), static_cast<std::int32_t>(random() % 30), 0};
            label[2] = 60 - label[0] - label[1] + static_cast<std::int32_t>(random() % 12);
        }
        LockFreeLabelSet<std::int32_t> set;
        std::vector<LockFreeSetReader<std::int32_t>> readers;
        while (readers.size() < kThreads)
            readers.emplace_back(supported_isas()[seed % supported_isas().size()], 3).open(set);
        std::barrier together(kThreads);
        on_threads(kThreads, [&](int t) {
            for (int i = t * kEach; i < (t + 1) * kEach; ++i) {
                if (i % 50 == 0) together.arrive_and_wait();
                if (!readers[t].covers(labels[i].data())) readers[t].add(labels[i].data(), i);
            }
        });
        const std::set<Triple> front = undominated({labels.begin(), labels.end()});
        for (auto& reader : readers) {
            std::multiset<Triple> kept;
            reader.for_each([&](const std::int32_t* label, std::uint64_t id) {
                EXPECT_TRUE(std::equal(label, label + 3, labels[id].begin()));
                kept.insert(labels[id]);
            });
            EXPECT_TRUE(std::ranges::equal(kept, front));
        }
    }
}

TEST(LockFreeLabelSet, NeverLosesAMeeting) {
    constexpr int kRounds = 3000;
    std::vector<std::array<LockFreeLabelSet<std::int32_t>, 2>> pairs(kRounds);
    std::vector<std::array<bool, 2>> saw(kRounds);
    std::array<Arena, 2> arenas;
    std::atomic<int> arrivals = 0;
    on_threads(2, [&](int side) {
        for (int round = 0; round < kRounds; ++round) {
            for (++arrivals; round % 10 == 0 && arrivals < 2 * (round + 1);) std::this_thread::yield();
            std::array<LockFreeLabelSet<std::int32_t>::Bookmark, 2> read;
            pairs[round][side].add(Triple{}, 0, arenas[side], read[0]);
            pairs[round][1 - side].read_on(read[1],
                                           [&](const std::int32_t*, std::uint64_t) { saw[round][side] = true; });
        }
    });
    EXPECT_TRUE(std::ranges::all_of(saw, [](const auto& both) { return both[0] || both[1]; }));
}

TEST(Mailbox, DeliversEachItemOnceWhileOthersSend) {
    constexpr int kSenders = 4;
    constexpr int kEach = 2000;
    Mailbox<int> mailbox;
    std::multiset<int> received;
    on_threads(kSenders + 1, [&](int t) {
        for (int i = t * kEach; t < kSenders && i < (t + 1) * kEach; i += 2) mailbox.send({i, i + 1});
        for (; t == kSenders && received.size() < std::size_t{kSenders} * kEach; std::this_thread::yield())
            mailbox.receive([&](std::span<int> items) { received.insert(items.begin(), items.end()); });
    });
    int next = 0;
    for (const int item : received) ASSERT_EQ(item, next++);
    mailbox.receive([](std::span<int>) { FAIL() << "a batch came twice"; });
}

TEST(ParentLinks, LetsThreadsExtendOneChainInTurn) {
    constexpr int kThreads = 4;
    constexpr std::uint32_t kEach = 9000;  // more than a chunk
    ParentLinks trail;
    std::array<ParentLinks::Cursor, kThreads> cursors;
    std::mutex mutex;
    std::uint32_t last = trail.append(cursors[0], ParentLinks::kStart, 0);
    std::uint32_t count = 0;
    on_threads(kThreads, [&](int t) {
        for (std::uint32_t i = 0; i < kEach; ++i) {
            const std::scoped_lock lock(mutex);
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
