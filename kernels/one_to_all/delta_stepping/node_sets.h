// What the settled labels of an owner's nodes cover, without the leading criterion.
//
// A check should cost one miss of the cache and no pointer. So each node has one SIMD block in a plain array, for the
// newest labels, which are the likeliest to cover. With two dimensions in 16-bit lanes it is one cache line. A label
// that joins a block evicts those that it covers, so most nodes never need more. A full block spills into a front
// (fronts.h). With one dimension, the least value says all.
#pragma once

#include <span>

#include "kernels/label_sets/fronts.h"
#include "kernels/one_to_all/delta_stepping/label.h"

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
        last_spilled_ = kNoPlace;
        if (!has_blocks()) return;
        fronts_ = Fronts<Value>(isa, compared);
        has_spilled_.assign(places / kWordBits + 1, 0);
        spilled_ = {};
        spilled_.reserve(places);
        arena_.reset();
    }

    [[gnu::always_inline]] void prefetch(Place place) const {
        const auto* const first = reinterpret_cast<const std::byte*>(lanes_of(place));
        __builtin_prefetch(first);
        if (stride_ * sizeof(Lane) > kLineBytes) __builtin_prefetch(first + kLineBytes);
    }

    bool covers(Place place, const Lane* label) const {
        if (!has_blocks()) return *lanes_of(place) <= only_value(label);
        return scan_.find_cover(lanes_of(place), 1, compared_, label) != 0 ||
               (has_spilled(place) && spill_covers(place, label));
    }

    // Copies the labels that their nodes' sets do not cover to `kept`, which has room for all, and returns the end of
    // the copies. The labels bear addresses from `first_address` on, and the copies bear places.
    template <class Label>
    Label* copy_uncovered(std::span<const Label> labels, Address first_address, Label* kept) const {
        std::array<bool, kMostAtOnce> covered;
        for (; !labels.empty(); labels = labels.subspan(std::min(labels.size(), kMostAtOnce))) {
            const Queries<Lane> queries{&labels[0].node, &labels[0].values[1], sizeof(Label),
                                        std::min(labels.size(), kMostAtOnce)};
            check_newest(queries, first_address, covered.data());
            Label* const first_kept = kept;
            for (std::size_t i = 0; i < queries.count; ++i) {
                *kept = labels[i];
                kept->node = labels[i].node - first_address;
                kept += covered[i] ? 0 : 1;
            }
            if (last_spilled_ != kNoPlace) kept = drop_covered_by_spills(std::span(first_kept, kept));
        }
        return kept;
    }

    // Adds the label unless the set covers it, and returns whether it did. Labels come node by node, and none may have
    // been covered before the first of its node came. So only a spill since then needs a second look.
    [[gnu::always_inline]] bool insert(Place place, const Lane* label) {
        if (!has_blocks()) {
            const Lane least = *lanes_of(place);
            *lanes_of(place) = std::min(least, only_value(label));
            return only_value(label) < least;
        }
        if (place == last_spilled_ && spill_covers(place, label)) return false;
        const Offer offer = scan_.offer(lanes_of(place), compared_, label);
        if (offer == Offer::no_room) [[unlikely]]
            spill_for(place, label);
        return offer != Offer::covered;
    }

    std::size_t bytes() const { return places_ * stride_ * sizeof(Lane) + arena_.bytes(); }

private:
    using Value = FrontValue<Lane>;
    using Values = std::array<Value, kMaxFrontDimensions>;
    static constexpr std::size_t kWordBits = 64, kLineBytes = 64, kMostAtOnce = 1024;
    static constexpr Place kNoPlace = std::numeric_limits<Place>::max();

    bool has_blocks() const { return compared_ > 1; }
    Lane only_value(const Lane* label) const { return compared_ == 0 ? Lane{0} : label[0]; }
    Lane* lanes_of(Place place) const { return lanes_.data() + place * stride_; }
    bool has_spilled(Place place) const { return (has_spilled_[place / kWordBits] >> place % kWordBits & 1) != 0; }

    void check_newest(Queries<Lane> queries, Address first_address, bool* covered) const {
        if (has_blocks()) return scan_.check_each(lanes_.data(), first_address, compared_, queries, covered);
        for (std::size_t i = 0; i < queries.count; ++i)
            covered[i] = lanes_[queries.block_number(i) - first_address] <= only_value(queries.query(i));
    }

    // Returns the new end of the labels. A front is two cache misses away, so all are fetched before any is read.
    template <class Label>
    Label* drop_covered_by_spills(std::span<Label> labels) const {
        std::array<Label*, kMostAtOnce> doubtful;
        std::size_t count = 0;
        for (Label& label : labels) {
            doubtful[count] = &label;
            count += has_spilled(label.node) ? 1 : 0;
        }
        for (std::size_t i = 0; i < count; ++i) __builtin_prefetch(spilled_[doubtful[i]->node].data);
        Label* end = labels.data() + labels.size();
        for (; count > 0; --count) {
            Label& label = *doubtful[count - 1];
            const bool covered = spill_covers(label.node, &label.values[1]);
            end -= covered ? 1 : 0;
            label = *(covered ? end : &label);
        }
        return end;
    }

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
        last_spilled_ = place;
        std::fill_n(block, stride_, kUnusedLane<Lane>);
        scan_.offer(block, compared_, label);
    }

    std::size_t compared_ = 0, stride_ = 0, places_ = 0;
    Scan<Lane> scan_{};
    ZeroedArray<Lane> lanes_;
    std::vector<std::uint64_t> has_spilled_;
    Place last_spilled_ = kNoPlace;
    Fronts<Value> fronts_;
    ZeroedArray<Storage> spilled_;
    Arena arena_;
};

}  // namespace paretopath::kernels::one_to_all
