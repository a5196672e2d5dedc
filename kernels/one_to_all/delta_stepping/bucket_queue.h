// The labels that one owner has made and that wait for their bucket's turn.
//
// The next buckets form a ring. Each is a list of chunks from one pool, so nothing is ever copied to grow, and memory
// that one bucket frees is still in the cache when another takes it. Labels beyond the ring wait in a radix heap.
#pragma once

#include <algorithm>
#include <limits>
#include <span>

#include "kernels/one_to_all/delta_stepping/plan.h"
#include "kernels/support/radix_queue.h"

namespace paretopath::kernels::one_to_all {

inline constexpr std::uint64_t kNoBucket = std::numeric_limits<std::uint64_t>::max();

template <class Label>
class BucketQueue {
public:
    void reset(const Plan& plan) {
        free();
        make_ring(plan, 0);
    }
    void free() {
        far_.clear();
        arena_.reset();
    }

    // Sorts the labels into the wider buckets of another plan, of which this one is to be the current.
    void widen(const Plan& plan, std::uint64_t current) {
        const std::vector<Slot> narrow = std::move(ring_);
        make_ring(plan, current);
        for (const Slot& slot : narrow) {
            drain(slot, [&](std::span<const Label> labels) {
                for (const Label& label : labels) push(label);
            });
        }
    }

    // Adds one copy of the label or none, with no branch on which. It must not lie before the current bucket.
    [[gnu::always_inline]] void push(const Label& label, std::size_t copies = 1) {
        const std::uint64_t bucket = bucket_of(label);
        if (bucket - current_ > last_slot_) [[unlikely]]
            return push_far(label, copies);
        Slot& slot = ring_[bucket & last_slot_];
        if (slot.next == slot.end) [[unlikely]]
            add_chunk(bucket & last_slot_);
        Label* const free = slot.next;
        __builtin_prefetch(reinterpret_cast<const std::byte*>(free) + 2 * kLineBytes, 1);
        *free = label;
        slot.next = free + copies;
    }

    // Makes this the current bucket. All earlier ones must be empty.
    void advance_to(std::uint64_t bucket) {
        current_ = bucket;
        while (first_far_bucket() != kNoBucket && first_far_bucket() - current_ <= last_slot_) {
            far_.pop_least(coming_near_);
            for (const Far& far : coming_near_) push(far.label);
        }
    }

    std::size_t size_of_current() const {
        const Slot& slot = ring_[current_ & last_slot_];
        return slot.chunks * kChunkLabels - static_cast<std::size_t>(slot.end - slot.next);
    }

    // Empties the current bucket into visit(labels), chunk by chunk. Nothing may be pushed meanwhile.
    template <class Visit>
    void drain_current(const Visit& visit) {
        const std::size_t index = current_ & last_slot_;
        in_use_[index >> kWordShift] &= ~bit_of(index);
        drain(std::exchange(ring_[index], {}), visit);
    }

    // The first bucket that may hold a label, or kNoBucket.
    std::uint64_t first_in_use() const {
        for (std::uint64_t bucket = current_; bucket - current_ <= last_slot_;) {
            const std::size_t index = bucket & last_slot_;
            const std::uint64_t from_here = in_use_[index >> kWordShift] >> (index & kWordMask);
            if (from_here != 0) return bucket + static_cast<unsigned>(std::countr_zero(from_here));
            bucket = (bucket | kWordMask) + 1;
        }
        return first_far_bucket();
    }

    std::size_t bytes() const { return arena_.bytes() + far_.bytes(); }

private:
    static constexpr unsigned kWordShift = 6, kWordMask = 63, kMostRingBits = 12, kChunkOrder = 12;
    static constexpr std::size_t kLineBytes = 64;
    static constexpr std::size_t kChunkLabels = ((std::size_t{1} << kChunkOrder) - sizeof(void*)) / sizeof(Label);

    struct Chunk {
        std::array<Label, kChunkLabels> labels;
        Chunk* older;
    };
    struct Slot {
        Label *next, *end;  // the free part of the newest chunk
        Chunk* newest;
        std::size_t chunks;
    };
    struct Far {
        Label label;
        std::uint64_t key() const { return static_cast<std::uint64_t>(label.values[0]); }
    };

    static std::uint64_t bit_of(std::size_t index) { return std::uint64_t{1} << (index & kWordMask); }
    std::uint64_t bucket_of(const Label& label) const {
        return static_cast<std::uint64_t>(label.values[0]) >> bucket_bits_;
    }

    std::uint64_t first_far_bucket() const { return far_.empty() ? kNoBucket : far_.least_key() >> bucket_bits_; }

    // The ring reaches as far as the longest arc, unless that is too far.
    void make_ring(const Plan& plan, std::uint64_t current) {
        const unsigned ring_bits = std::max(plan.longest_arc_bits, plan.bucket_bits) - plan.bucket_bits + 1;
        ring_.assign(std::size_t{1} << std::clamp(ring_bits, kWordShift, kMostRingBits), {});
        in_use_.assign(ring_.size() >> kWordShift, 0);
        bucket_bits_ = plan.bucket_bits;
        last_slot_ = ring_.size() - 1;
        current_ = current;
    }

    template <class Visit>
    void drain(const Slot& slot, const Visit& visit) {
        std::size_t size = kChunkLabels - static_cast<std::size_t>(slot.end - slot.next);
        for (Chunk* chunk = slot.newest; chunk != nullptr; size = kChunkLabels) {
            Chunk* const older = chunk->older;
            if (older != nullptr) prefetch(*older);
            visit(std::span<const Label>(chunk->labels.data(), size));
            arena_.give_back(chunk, kChunkOrder);
            chunk = older;
        }
    }

    // A chunk was written long before it is read, and is too short for the CPU to notice in time that it is scanned.
    [[gnu::always_inline]] static void prefetch(const Chunk& chunk) {
        for (std::size_t at = 0; at < sizeof(Chunk); at += kLineBytes)
            __builtin_prefetch(reinterpret_cast<const std::byte*>(&chunk) + at);
    }

    [[gnu::noinline]] void push_far(Label label, std::size_t copies) {
        if (copies > 0) far_.push({label});
    }

    [[gnu::noinline]] void add_chunk(std::size_t index) {
        Slot& slot = ring_[index];
        auto* const chunk = static_cast<Chunk*>(arena_.take(kChunkOrder));
        chunk->older = slot.newest;
        slot = {chunk->labels.data(), chunk->labels.data() + kChunkLabels, chunk, slot.chunks + 1};
        in_use_[index >> kWordShift] |= bit_of(index);
    }

    std::vector<Slot> ring_;
    std::vector<std::uint64_t> in_use_;  // a bit for each slot that has a chunk
    Arena arena_;
    unsigned bucket_bits_ = 0;
    std::uint64_t last_slot_ = 0, current_ = 0;
    std::vector<Far> coming_near_;
    RadixQueue<Far> far_;
};

}  // namespace paretopath::kernels::one_to_all
