// The fronts of the nodes of one search, for two or more dimensions.
//
// A front answers only whether it covers a label, so it keeps no identities. Two dimensions form a staircase. More are
// scanned in blocks, on 16-bit lanes until a front meets a value that needs more. From four dimensions on, a large
// front gets an index (block_groups.h).
#pragma once

#include <array>
#include <type_traits>

#include "kernels/label_sets/block_groups.h"
#include "kernels/label_sets/staircase.h"

namespace paretopath::kernels {

inline constexpr std::size_t kMaxFrontDimensions = 32;

// The operations on fronts, each of which is a Storage. Values must stay below the largest signed value of their width.
template <class Value>
class Fronts {
public:
    Fronts() = default;
    Fronts(const Isa& isa, std::size_t dimensions)
        : short_lanes_(isa, dimensions), full_lanes_(isa, dimensions), dimensions_(dimensions) {}

    bool covers(const Storage& front, const Value* label) const {
        if (dimensions_ == 2) return Staircase<Value>::covers(front, label[0], label[1]);
        if (front.has_full_lanes) return full_lanes_.covers(front, as_lanes(label));
        ShortLabel clamped;
        clamp(label, clamped);
        return short_lanes_.covers(front, clamped.data());
    }

    // Adds the label unless the front covers it, and returns whether it did. It may drop labels that the new one
    // covers.
    bool insert(Storage& front, const Value* label, Arena& arena) const {
        if (dimensions_ == 2) return Staircase<Value>::insert(front, label[0], label[1], arena);
        if (!front.has_full_lanes) {
            ShortLabel clamped;
            const bool fits = clamp(label, clamped);
            if (short_lanes_.covers(front, clamped.data())) return false;
            if (fits) {
                short_lanes_.add(front, clamped.data(), arena);
                return true;
            }
            move_to_full_lanes(front, arena);
        } else if (full_lanes_.covers(front, as_lanes(label))) {
            return false;
        }
        full_lanes_.add(front, as_lanes(label), arena);
        return true;
    }

    // How many stored values a check of this label compares. For profiling; it repeats the check.
    std::size_t lanes_compared(const Storage& front, const Value* label) const {
        if (dimensions_ == 2) return static_cast<std::size_t>(std::bit_width(front.size)) + 1;
        ShortLabel clamped;
        clamp(label, clamped);
        const std::size_t blocks = front.has_full_lanes ? full_lanes_.blocks_scanned(front, as_lanes(label))
                                                        : short_lanes_.blocks_scanned(front, clamped.data());
        return blocks * kBlockLabels * dimensions_;
    }
    // The bytes in which this front keeps each value.
    std::size_t bytes_of_a_lane(const Storage& front) const {
        return dimensions_ == 2 || front.has_full_lanes ? sizeof(Value) : sizeof(std::int16_t);
    }

private:
    using FullLane = std::make_signed_t<Value>;
    using ShortLabel = std::array<std::int16_t, kMaxFrontDimensions>;
    static constexpr Value kShortLimit = kUnusedLane<std::int16_t> - 1;

    static const FullLane* as_lanes(const Value* label) { return reinterpret_cast<const FullLane*>(label); }

    // Clamps a label to 16 bits, and returns whether that left it unchanged. Clamping a query changes no answer, since
    // every stored value is within the limit.
    bool clamp(const Value* label, ShortLabel& clamped) const {
        bool fits = true;
        if (dimensions_ == 0) __builtin_unreachable();
        for (std::size_t d = 0; d < dimensions_; ++d) {
            fits &= label[d] <= kShortLimit;
            clamped[d] = static_cast<std::int16_t>(std::min(label[d], kShortLimit));
        }
        return fits;
    }

    void move_to_full_lanes(Storage& front, Arena& arena) const {
        Storage moved{};
        std::array<FullLane, kMaxFrontDimensions> label{};
        for (std::size_t i = 0; i < front.size; ++i) {
            for (std::size_t d = 0; d < dimensions_; ++d) label[d] = short_lanes_.value(front, i, d);
            full_lanes_.append(moved, label.data(), arena);
        }
        if (front.data != nullptr) arena.give_back(front.data, front.order);
        front.data = moved.data;
        front.order = moved.order;
        front.has_full_lanes = true;
    }

    BlockGroups<std::int16_t> short_lanes_;
    BlockGroups<FullLane> full_lanes_;
    std::size_t dimensions_ = 0;
};

}  // namespace paretopath::kernels
