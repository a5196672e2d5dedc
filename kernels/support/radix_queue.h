// A priority queue for keys that never fall below the last one popped: a radix heap in base 256.
//
// An item waits in a bucket for the highest byte in which its key differs from that last key, and for its value in that
// byte. So it moves at most once for each byte, and pushes go to few enough places to stay in cache. Items of equal key
// leave together.
#pragma once

#include <array>
#include <bit>
#include <cassert>
#include <cstring>
#include <span>
#include <vector>

#include "kernels/support/memory.h"

namespace paretopath::kernels {

// Item has `key()`, which returns an unsigned integer.
template <class Item>
class RadixQueue {
public:
    using Key = decltype(std::declval<Item>().key());

    void clear() {
        for (std::size_t word = 0; word < occupied_.size(); ++word) {
            for (; occupied_[word] != 0; occupied_[word] &= occupied_[word] - 1)
                buckets_[word * 64 + std::countr_zero(occupied_[word])] = {};
        }
        occupied_words_ = 0;
        last_ = 0;
        arena_.reset();
    }

    bool empty() const { return occupied_words_ == 0; }
    Key least_key() const { return buckets_[first_bucket()].least; }
    std::size_t bytes() const { return arena_.bytes(); }

    void push(const Item& item) {
        const Key key = item.key();
        assert(key >= last_);
        const unsigned shift = static_cast<unsigned>(std::bit_width(static_cast<Key>((key ^ last_) | 1)) - 1) & ~7U;
        const std::size_t index = shift * 32 + (key >> shift & 255);
        Bucket& bucket = buckets_[index];
        if (bucket.room == 0) add_chunk(bucket, index, key);
        --bucket.room;
        bucket.chunk->items[bucket.room] = item;
        bucket.least = std::min(bucket.least, key);
    }

    // Replaces `batch` with all items of the least key, in no particular order.
    void pop_least(std::vector<Item>& batch) {
        const std::size_t index = first_bucket();
        const Bucket bucket = buckets_[index];
        buckets_[index] = {};
        occupied_[index / 64] &= occupied_[index / 64] - 1;
        if (occupied_[index / 64] == 0) occupied_words_ &= occupied_words_ - 1;
        last_ = bucket.least;
        batch.clear();
        std::size_t first = bucket.room;
        for (Chunk* chunk = bucket.chunk; chunk != nullptr; first = 0) {
            __builtin_prefetch(chunk->older);
            for (std::size_t i = first; i < kChunkItems; ++i) {
                if (chunk->items[i].key() == last_) {
                    batch.push_back(chunk->items[i]);
                } else {
                    push(chunk->items[i]);
                }
            }
            Chunk* const older = chunk->older;
            arena_.give_back(chunk, kChunkOrder);
            chunk = older;
        }
    }

    // Calls visit(items) for runs that together hold all items, in no particular order.
    template <class Visit>
    void for_each_run(const Visit& visit) const {
        for (const Bucket& bucket : empty() ? std::span<const Bucket>() : buckets_) {
            std::size_t first = bucket.room;
            for (const Chunk* chunk = bucket.chunk; chunk != nullptr; chunk = chunk->older) {
                visit(std::span<const Item>(chunk->items).subspan(first));
                first = 0;  // only the newest chunk has room left
            }
        }
    }

private:
    static constexpr unsigned kChunkOrder = std::bit_width(12 * sizeof(Item));
    static constexpr std::size_t kChunkItems = ((std::size_t{1} << kChunkOrder) - sizeof(void*)) / sizeof(Item);

    struct Chunk {
        Chunk* older;
        std::array<Item, kChunkItems> items;  // filled from the end
    };
    struct Bucket {
        Chunk* chunk = nullptr;
        std::uint32_t room = 0;
        Key least = 0;
    };

    std::size_t first_bucket() const {
        const auto word = static_cast<std::size_t>(std::countr_zero(occupied_words_));
        return word * 64 + static_cast<std::size_t>(std::countr_zero(occupied_[word]));
    }

    void add_chunk(Bucket& bucket, std::size_t index, Key key) {
        auto* const chunk = static_cast<Chunk*>(arena_.take(kChunkOrder));
        chunk->older = bucket.chunk;
        bucket.chunk = chunk;
        bucket.room = kChunkItems;
        if (chunk->older != nullptr) return;
        bucket.least = key;
        occupied_[index / 64] |= std::uint64_t{1} << index % 64;
        occupied_words_ |= 1U << index / 64;
    }

    Key last_ = 0;
    std::uint32_t occupied_words_ = 0;                       // a bit for each word of `occupied_` that is not zero
    std::array<std::uint64_t, 4 * sizeof(Key)> occupied_{};  // a bit for each bucket that has items
    std::array<Bucket, 256 * sizeof(Key)> buckets_{};
    Arena arena_;
};

}  // namespace paretopath::kernels
