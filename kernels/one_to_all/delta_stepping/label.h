// Labels and arcs as the search holds them: in lanes as narrow as their values allow, the leading criterion first.
#pragma once

#include <array>
#include <cstring>
#include <type_traits>

#include "kernels/one_to_all/partition.h"

namespace paretopath::kernels::one_to_all {

// So many labels stay in the first cache from their insertion to their extension, and a byte can number them.
inline constexpr std::size_t kBatchLabels = 256;

// The dimension of the graph that a lane holds. The others keep their order, so criteria come before mere limits.
inline std::size_t dimension_in(std::size_t lane, std::size_t lead) {
    if (lane == 0) return lead;
    return lane <= lead ? lane - 1 : lane;
}

// The type in which a front (fronts.h) takes the values of such lanes.
template <class Lane>
using FrontValue = std::conditional_t<sizeof(Lane) == sizeof(Cost), Cost, std::uint32_t>;

// One layout of labels. `Lane` is signed, as the dominance checks want it. Lanes past the graph's dimensions hold zero.
template <class LaneType, std::size_t LaneCount, bool HasPaths>
struct Form {
    using Lane = LaneType;
    using Values = std::array<Lane, LaneCount>;
    static constexpr std::size_t kLanes = LaneCount;
    static constexpr bool kHasPaths = HasPaths;

    struct Nothing {};
    // The last step of a path: the number of the label that it extends, in the PathTree, and the link.
    struct LastStep {
        std::uint32_t parent, link;
    };

    struct Label {
        Address node;  // once its owner has the label, the node's place
        Address from;  // the node before, to which it need not return
        [[no_unique_address]] std::conditional_t<HasPaths, LastStep, Nothing> step;
        Values values;
    };

    struct Arc {
        Address head;
        [[no_unique_address]] std::conditional_t<HasPaths, std::uint32_t, Nothing> link;
        Values costs;
    };
};

// Extends values along arcs, in all lanes at once and without a branch.
template <class Lane, std::size_t LaneCount>
class Extension {
public:
    using Values = std::array<Lane, LaneCount>;

    Extension() = default;
    // A lane of `bottlenecks` is all ones for a bottleneck, and zero for a sum.
    Extension(const Values& bottlenecks, const Values& ceilings) : bottlenecks_(bottlenecks), ceilings_(ceilings) {}

    // Sets `next` to v + max(0, c - (v & bottlenecks)), which is max(v, c) for a bottleneck and v + c for a sum.
    // Returns whether that is within the ceilings, as v must be. If it is not, `next` holds the values as unsigned.
    [[gnu::always_inline]] bool extend(const Values& values, const Values& costs, Values& next) const {
        Unsigned v, c, bottlenecks, ceilings;  // NOLINT(readability-isolate-declaration)
        std::memcpy(&v, values.data(), sizeof(v));
        std::memcpy(&c, costs.data(), sizeof(c));
        std::memcpy(&bottlenecks, bottlenecks_.data(), sizeof(bottlenecks));
        std::memcpy(&ceilings, ceilings_.data(), sizeof(ceilings));
        const Unsigned rise = c - (v & bottlenecks);
        const Unsigned sum = v + (rise & ~reinterpret_cast<Unsigned>(reinterpret_cast<Signed>(rise) >> kSignBit));
        std::memcpy(next.data(), &sum, sizeof(sum));

        const Unsigned room = ceilings - sum;
        std::array<std::uint64_t, sizeof(room) / sizeof(std::uint64_t)> words{};
        std::memcpy(words.data(), &room, sizeof(room));
        std::uint64_t signs = 0;
        for (const std::uint64_t word : words) signs |= word;
        return (signs & kSignsOfAWord) == 0;
    }

private:
    using UnsignedLane = std::make_unsigned_t<Lane>;
    // GCC takes a vector of a dependent type only in a typedef.
    typedef Lane Signed __attribute__((vector_size(sizeof(Values))));            // NOLINT(modernize-use-using)
    typedef UnsignedLane Unsigned __attribute__((vector_size(sizeof(Values))));  // NOLINT(modernize-use-using)

    static constexpr int kSignBit = std::numeric_limits<Lane>::digits;
    static constexpr std::uint64_t kSignsOfAWord = ~std::uint64_t{0} / std::numeric_limits<UnsignedLane>::max()
                                                   << kSignBit;

    Values bottlenecks_{}, ceilings_{};
};

}  // namespace paretopath::kernels::one_to_all
