// What the settled labels of an owner's nodes cover, without the leading criterion.
//
// A check should cost one miss of the cache and no pointer. So each node has one SIMD block in a plain array, for the
// newest labels, which are the likeliest to cover. With two dimensions in 16-bit lanes it is one cache line. A label
// that joins a block evicts those that it covers, so most nodes never need more. A full block spills into a front
// (fronts.h). With one dimension, the least value says all.
#pragma once

#include "kernels/label_sets/fronts.h"
#include "kernels/one_to_all/partition.h"

namespace paretopath::kernels::one_to_all {

template <class Lane>
class NodeSets {
public:
    // Makes an empty set for each place. Labels are compared in so many lanes, which may be none.
    void reset(const Isa& isa, std::size_t places, std::size_t compared) {
        compared_ = compared;
        stride_ = has_blocks() ? compared * kBlockLabels : 1;
        scan_ = isa.scan<Lane>(compared);
        lanes_.reserve(places * stride_);
        std::fill_n(lanes_.data(), places * stride_, kUnusedLane<Lane>);
        places_ = places;
        if (!has_blocks()) return;
        fronts_ = Fronts<Value>(isa, compared);
        has_spilled_.assign(places / kWordBits + 1, 0);
        spilled_ = {};
        spilled_.reserve(places);
        arena_.reset();
    }

    void prefetch(Place place) const {
        const auto* const first = reinterpret_cast<const std::byte*>(lanes_of(place));
        __builtin_prefetch(first);
        if (stride_ * sizeof(Lane) > kLineBytes) __builtin_prefetch(first + kLineBytes);
    }

    [[gnu::always_inline]] bool covers(Place place, const Lane* label) const {
        if (!has_blocks()) return *lanes_of(place) <= only_value(label);
        const bool in_block = scan_.find_cover(lanes_of(place), 1, compared_, label) != 0;
        if (!has_spilled(place)) [[likely]]
            return in_block;
        return in_block || spill_covers(place, label);
    }

    // Adds the label unless the set covers it, and returns whether it did.
    [[gnu::always_inline]] bool insert(Place place, const Lane* label) {
        if (!has_blocks()) {
            const Lane least = *lanes_of(place);
            *lanes_of(place) = std::min(least, only_value(label));
            return only_value(label) < least;
        }
        if (has_spilled(place) && spill_covers(place, label)) return false;
        const Offer offer = scan_.offer(lanes_of(place), compared_, label);
        if (offer == Offer::no_room) [[unlikely]]
            spill_for(place, label);
        return offer != Offer::covered;
    }

    std::size_t bytes() const { return places_ * stride_ * sizeof(Lane) + arena_.bytes(); }

private:
    using Value = std::conditional_t<sizeof(Lane) == sizeof(Cost), Cost, std::uint32_t>;
    using Values = std::array<Value, kMaxFrontDimensions>;
    static constexpr std::size_t kWordBits = 64, kLineBytes = 64;

    bool has_blocks() const { return compared_ > 1; }
    Lane only_value(const Lane* label) const { return compared_ == 0 ? Lane{0} : label[0]; }
    Lane* lanes_of(Place place) const { return lanes_.data() + place * stride_; }
    bool has_spilled(Place place) const { return (has_spilled_[place / kWordBits] >> place % kWordBits & 1) != 0; }

    bool spill_covers(Place place, const Lane* label) const {
        Values values;
        for (std::size_t d = 0; d < compared_; ++d) values[d] = static_cast<Value>(label[d]);
        return fronts_.covers(spilled_[place], values.data());
    }

    // Moves the labels of a full block to the front, and leaves the block with this one.
    [[gnu::noinline]] void spill_for(Place place, const Lane* label) {
        Lane* const block = lanes_of(place);
        Values values{};
        for (std::size_t i = 0; i < kBlockLabels; ++i) {
            for (std::size_t d = 0; d < compared_; ++d) values[d] = static_cast<Value>(block[d * kBlockLabels + i]);
            fronts_.insert(spilled_[place], values.data(), arena_);
        }
        has_spilled_[place / kWordBits] |= std::uint64_t{1} << place % kWordBits;
        std::fill_n(block, stride_, kUnusedLane<Lane>);
        scan_.offer(block, compared_, label);
    }

    std::size_t compared_ = 0, stride_ = 0, places_ = 0;
    Scan<Lane> scan_{};
    ZeroedArray<Lane> lanes_;
    std::vector<std::uint64_t> has_spilled_;
    Fronts<Value> fronts_;
    ZeroedArray<Storage> spilled_;
    Arena arena_;
};

}  // namespace paretopath::kernels::one_to_all
