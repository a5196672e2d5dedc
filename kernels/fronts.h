// The fronts of the nodes of one search, for two or more dimensions.
//
// A front answers only "is this label covered?", so it keeps no identities. Two dimensions form a staircase.
// More are scanned in blocks, on 16-bit lanes until a front meets a value that needs more.
#pragma once

#include <array>
#include <type_traits>

#include "kernels/staircase.h"

namespace paretopath::kernels {

inline constexpr std::size_t kMaxFrontDimensions = 32;

// Values must stay below the largest signed value of their width.
template <class Value>
class Fronts {
public:
    Fronts() = default;
    Fronts(const Isa& isa, std::size_t dimensions)
        : narrow_(isa, dimensions), wide_(isa, dimensions), dimensions_(dimensions) {}

    bool covers(const Storage& front, const Value* label) const {
        if (dimensions_ == 2) return Staircase<Value>::covers(front, label[0], label[1]);
        return find_cover(front, label) != 0;
    }

    // Adds the label unless it is covered, and drops those that it covers.
    bool insert(Storage& front, const Value* label, Arena& arena) const {
        if (dimensions_ == 2) return Staircase<Value>::insert(front, label[0], label[1], arena);
        if (!front.wide) {
            Narrowed narrowed;
            const bool fits = narrow(label, narrowed);
            if (narrow_.find_cover(front, narrowed.data()) != 0) return false;
            if (fits) return add(narrow_, front, narrowed.data(), arena);
            widen(front, arena);
        } else if (wide_.find_cover(front, as_wide(label)) != 0) {
            return false;
        }
        return add(wide_, front, as_wide(label), arena);
    }

    // How many stored values a check of this label compares. For profiling; it repeats the check.
    std::size_t lanes_compared(const Storage& front, const Value* label) const {
        if (dimensions_ == 2) return static_cast<std::size_t>(std::bit_width(front.size)) + 1;
        const std::size_t found = find_cover(front, label);
        return (blocks_for(front.size) - (found > 0 ? found - 1 : 0)) * kBlockLabels * dimensions_;
    }

private:
    using Wide = std::make_signed_t<Value>;
    using Narrowed = std::array<std::int16_t, kMaxFrontDimensions>;
    static constexpr Value kNarrowLimit = kUnusedLane<std::int16_t> - 1;

    static const Wide* as_wide(const Value* label) { return reinterpret_cast<const Wide*>(label); }

    // Clamping a query changes no answer, since every stored value is within the limit.
    bool narrow(const Value* label, Narrowed& narrowed) const {
        bool fits = true;
        if (dimensions_ == 0) __builtin_unreachable();
        for (std::size_t d = 0; d < dimensions_; ++d) {
            fits &= label[d] <= kNarrowLimit;
            narrowed[d] = static_cast<std::int16_t>(std::min(label[d], kNarrowLimit));
        }
        return fits;
    }

    std::size_t find_cover(const Storage& front, const Value* label) const {
        if (front.wide) return wide_.find_cover(front, as_wide(label));
        Narrowed narrowed;
        narrow(label, narrowed);
        return narrow_.find_cover(front, narrowed.data());
    }

    template <class Lane>
    static bool add(const Blocks<Lane>& blocks, Storage& front, const Lane* label, Arena& arena) {
        blocks.remove_covered(front, label, [](std::size_t, std::size_t) {});
        blocks.append(front, label, arena);
        return true;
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

    Blocks<std::int16_t> narrow_;
    Blocks<Wide> wide_;
    std::size_t dimensions_ = 0;
};

}  // namespace paretopath::kernels
