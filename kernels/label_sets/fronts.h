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
        : narrow_(isa, dimensions), wide_(isa, dimensions), dimensions_(dimensions) {}

    bool covers(const Storage& front, const Value* label) const {
        if (dimensions_ == 2) return Staircase<Value>::covers(front, label[0], label[1]);
        if (front.wide) return wide_.covers(front, as_wide(label));
        Narrowed narrowed;
        narrow(label, narrowed);
        return narrow_.covers(front, narrowed.data());
    }

    // Adds the label unless the front covers it, and returns whether it did. It may drop labels that the new one
    // covers.
    bool insert(Storage& front, const Value* label, Arena& arena) const {
        if (dimensions_ == 2) return Staircase<Value>::insert(front, label[0], label[1], arena);
        if (!front.wide) {
            Narrowed narrowed;
            const bool fits = narrow(label, narrowed);
            if (narrow_.covers(front, narrowed.data())) return false;
            if (fits) {
                narrow_.add(front, narrowed.data(), arena);
                return true;
            }
            widen(front, arena);
        } else if (wide_.covers(front, as_wide(label))) {
            return false;
        }
        wide_.add(front, as_wide(label), arena);
        return true;
    }

    // How many stored values a check of this label compares. For profiling; it repeats the check.
    std::size_t lanes_compared(const Storage& front, const Value* label) const {
        if (dimensions_ == 2) return static_cast<std::size_t>(std::bit_width(front.size)) + 1;
        Narrowed narrowed;
        narrow(label, narrowed);
        const std::size_t blocks =
            front.wide ? wide_.blocks_scanned(front, as_wide(label)) : narrow_.blocks_scanned(front, narrowed.data());
        return blocks * kBlockLabels * dimensions_;
    }

private:
    using Wide = std::make_signed_t<Value>;
    using Narrowed = std::array<std::int16_t, kMaxFrontDimensions>;
    static constexpr Value kNarrowLimit = kUnusedLane<std::int16_t> - 1;

    static const Wide* as_wide(const Value* label) { return reinterpret_cast<const Wide*>(label); }

    // Clamps a label to 16 bits, and returns whether that left it unchanged. Clamping a query changes no answer, since
    // every stored value is within the limit.
    bool narrow(const Value* label, Narrowed& narrowed) const {
        bool fits = true;
        if (dimensions_ == 0) __builtin_unreachable();
        for (std::size_t d = 0; d < dimensions_; ++d) {
            fits &= label[d] <= kNarrowLimit;
            narrowed[d] = static_cast<std::int16_t>(std::min(label[d], kNarrowLimit));
        }
        return fits;
    }

    void widen(Storage& front, Arena& arena) const {
        Storage widened{};
        std::array<Wide, kMaxFrontDimensions> label{};
        for (std::size_t i = 0; i < front.size; ++i) {
            for (std::size_t d = 0; d < dimensions_; ++d) label[d] = narrow_.value(front, i, d);
            wide_.append(widened, label.data(), arena);
        }
        if (front.data != nullptr) arena.give_back(front.data, front.order);
        front.data = widened.data;
        front.order = widened.order;
        front.wide = true;
    }

    BlockGroups<std::int16_t> narrow_;
    BlockGroups<Wide> wide_;
    std::size_t dimensions_ = 0;
};

}  // namespace paretopath::kernels
