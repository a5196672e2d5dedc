#include <gtest/gtest.h>

#include <algorithm>
#include <deque>
#include <random>
#include <set>

#include "kernels/support/monotonic_queue.h"
#include "kernels/support/radix_queue.h"

namespace paretopath::kernels {
namespace {

struct Keyed {
    std::uint64_t value;
    std::uint64_t key() const { return value; }
};

TEST(RadixQueue, PopsAsASortedMultisetDoes) {
    std::mt19937_64 random(5);
    RadixQueue<Keyed> queue;
    for (const int bits : {1, 7, 20, 50}) {
        queue.clear();
        std::multiset<std::uint64_t> model;
        std::vector<Keyed> batch;
        std::uint64_t last = 0;
        for (int round = 0; round < 2000; ++round) {
            for (std::uint64_t left = 1 + random() % 4; left > 0; --left)
                queue.push({*model.insert(last + (random() >> (64 - bits)))});
            last = *model.begin();
            ASSERT_EQ(queue.least_key(), last);
            queue.pop_least(batch);
            ASSERT_EQ(batch.size(), model.erase(last));
            ASSERT_EQ(batch.back().value, last);
            ASSERT_EQ(queue.empty(), model.empty());
        }
    }
}

TEST(MonotonicQueue, KnowsTheLeastOfItsWindow) {
    std::mt19937 random(6);
    MonotonicQueue<unsigned> queue;
    std::deque<unsigned> window;
    for (int i = 0; i < 5000; ++i) {
        if (window.size() > 1 && random() % 2 == 0) {
            queue.leave(window.front());
            window.pop_front();
        } else {
            queue.enter(window.emplace_back(random() % 50));
        }
        ASSERT_EQ(queue.least(), std::ranges::min(window));
    }
}

TEST(Arena, HandsOutAlignedBlocksThatDoNotOverlap) {
    std::mt19937 random(7);
    Arena arena;
    std::vector<std::pair<std::uint8_t*, std::size_t>> blocks;
    for (int i = 0; i < 250; ++i) {
        const std::size_t size = 8 * (1 + random() % (i % 50 == 0 ? 50'000 : 64));
        auto* const block = static_cast<std::uint8_t*>(arena.allocate(size));
        EXPECT_EQ(reinterpret_cast<std::uintptr_t>(block) % (size % 64 == 0 ? 64 : 8), 0);
        std::fill_n(block, size, i);
        blocks.emplace_back(block, size);
    }
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        EXPECT_EQ(std::count(blocks[i].first, blocks[i].first + blocks[i].second, i), blocks[i].second);
    }
    void* const taken = arena.take(8);
    arena.give_back(taken, 8);
    EXPECT_EQ(arena.take(8), taken);
}

}  // namespace
}  // namespace paretopath::kernels
