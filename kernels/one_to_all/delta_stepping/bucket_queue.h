// The labels that one owner has made and that wait for their bucket's turn.
//
// The next buckets form a ring. A bucket has a list for each route of the mail and one for the hubs, so its labels are
// sorted for sending as they are made, and travel without being copied. Labels beyond the ring wait in a radix heap.
#pragma once

#include <limits>

#include "kernels/one_to_all/delta_stepping/chunk_list.h"
#include "kernels/one_to_all/delta_stepping/plan.h"
#include "kernels/one_to_all/mail.h"
#include "kernels/support/radix_queue.h"

namespace paretopath::kernels::one_to_all {

inline constexpr std::uint64_t kNoBucket = std::numeric_limits<std::uint64_t>::max();

template <class Label>
class BucketQueue {
public:
    BucketQueue(Routes routes, bool has_hubs)
        : by_route_(routes.addresses_each),
          route_to_hubs_(routes.count),
          lists_of_a_bucket_(routes.count + (has_hubs ? 1 : 0)) {}

    void reset(const Plan& plan) {
        free();
        make_ring(plan, 0);
    }
    void free() {
        lent_.clear();
        lent_before_.clear();
        far_.clear();
        arena_.reset();
    }

    // Sorts the labels into the wider buckets of another plan, of which this one is to be the current.
    void widen(const Plan& plan, std::uint64_t current) {
        std::vector<List> narrow = std::move(ring_);
        make_ring(plan, current);
        for (List& list : narrow) {
            list.for_each_chunk([&](std::span<const Label> labels) {
                for (const Label& label : labels) push(label);
            });
            list.give_back(arena_);
        }
    }

    // Adds one copy of the label or none, with no branch on which. It must not lie before the current bucket.
    [[gnu::always_inline]] void push(const Label& label, std::size_t copies = 1) {
        const std::uint64_t bucket = static_cast<std::uint64_t>(label.values[0]) >> bucket_bits_;
        if (bucket - current_ > last_slot_) [[unlikely]]
            return push_far(label, copies);
        std::size_t index = bucket & last_slot_;
        if (lists_of_a_bucket_ > 1)
            index = index * lists_of_a_bucket_ + std::min<std::size_t>(by_route_.quotient(label.node), route_to_hubs_);
        List& list = ring_[index];
        if (list.is_full()) [[unlikely]]
            add_chunk(list, bucket & last_slot_);
        list.push(label, copies);
    }

    std::size_t route_to_hubs() const { return route_to_hubs_; }

    // Makes this the current bucket, and empties it into visit(route, labels). All earlier ones must be empty. The
    // labels stay where they are until the second call after this one, or until take_back().
    template <class Visit>
    void lend(std::uint64_t bucket, const Visit& visit) {
        take_back(lent_before_);
        std::swap(lent_, lent_before_);
        advance_to(bucket);
        const std::size_t slot = bucket & last_slot_;
        in_use_[slot >> kWordShift] &= ~bit_of(slot);
        for (std::size_t route = 0; route < lists_of_a_bucket_; ++route) {
            lent_.push_back(std::exchange(ring_[slot * lists_of_a_bucket_ + route], {}));
            lent_.back().for_each_chunk([&](std::span<const Label> labels) { visit(route, labels); });
        }
    }

    // Frees what the call of lend() before the last has lent, and perhaps the last too. It is then still in the cache
    // when new labels take its place.
    void take_back(bool also_the_last) {
        take_back(lent_before_);
        if (also_the_last) take_back(lent_);
    }

    // The first bucket that may hold a label, or kNoBucket.
    std::uint64_t first_in_use() const {
        for (std::uint64_t bucket = current_; bucket - current_ <= last_slot_;) {
            const std::size_t slot = bucket & last_slot_;
            const std::uint64_t from_here = in_use_[slot >> kWordShift] >> (slot & kWordMask);
            if (from_here != 0) return bucket + static_cast<unsigned>(std::countr_zero(from_here));
            bucket = (bucket | kWordMask) + 1;
        }
        return first_far_bucket();
    }

    std::size_t bytes() const { return arena_.bytes() + far_.bytes() + ring_.size() * sizeof(List); }

private:
    using List = ChunkList<Label>;

    static constexpr unsigned kWordShift = 6, kWordMask = 63;
    static constexpr std::size_t kMostLists = 1 << 14;

    struct Far {
        Label label;
        std::uint64_t key() const { return static_cast<std::uint64_t>(label.values[0]); }
    };

    static std::uint64_t bit_of(std::size_t slot) { return std::uint64_t{1} << (slot & kWordMask); }
    std::uint64_t first_far_bucket() const { return far_.empty() ? kNoBucket : far_.least_key() >> bucket_bits_; }

    // The ring reaches as far as the longest arc, unless that takes too many lists.
    void make_ring(const Plan& plan, std::uint64_t current) {
        const unsigned wanted_bits = std::max(plan.longest_arc_bits, plan.bucket_bits) - plan.bucket_bits + 1;
        const auto most_bits = static_cast<unsigned>(std::bit_width(kMostLists / 2 / lists_of_a_bucket_));
        const std::size_t slots = std::size_t{1} << std::max(std::min(wanted_bits, most_bits), kWordShift);
        ring_.assign(slots * lists_of_a_bucket_, {});
        in_use_.assign(slots >> kWordShift, 0);
        bucket_bits_ = plan.bucket_bits;
        last_slot_ = slots - 1;
        current_ = current;
    }

    void advance_to(std::uint64_t bucket) {
        current_ = bucket;
        while (first_far_bucket() != kNoBucket && first_far_bucket() - current_ <= last_slot_) {
            far_.pop_least(coming_near_);
            for (const Far& far : coming_near_) push(far.label);
        }
    }

    void take_back(std::vector<List>& lists) {
        for (List& list : lists) list.give_back(arena_);
        lists.clear();
    }

    [[gnu::noinline]] void push_far(Label label, std::size_t copies) {
        if (copies > 0) far_.push({label});
    }

    [[gnu::noinline]] void add_chunk(List& list, std::size_t slot) {
        list.add_chunk(arena_);
        in_use_[slot >> kWordShift] |= bit_of(slot);
    }

    Divisor by_route_;
    std::size_t route_to_hubs_, lists_of_a_bucket_;
    unsigned bucket_bits_ = 0;
    std::uint64_t last_slot_ = 0, current_ = 0;
    std::vector<List> ring_;
    std::vector<std::uint64_t> in_use_;  // a bit for each slot of the ring that has a chunk
    std::vector<List> lent_, lent_before_;
    Arena arena_;
    std::vector<Far> coming_near_;
    RadixQueue<Far> far_;
};

}  // namespace paretopath::kernels::one_to_all
