#include "kernels/dominance/dominance.h"

#include <vector>

#include "kernels/dominance/scalar_dominance.h"
#include "kernels/dominance/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/dominance/dominance.cpp"
#include <hwy/foreach_target.h>  // compiles this file again for each target
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace paretopath::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// For a vector of labels, returns lanes that are negative where a label exceeds the query in some dimension (or, if
// Reversed, falls short of it). `Unrolled` is the number of dimensions if that is known, and otherwise 0.
template <bool Reversed, std::size_t Unrolled, class Tag, class Lane>
HWY_INLINE auto violations(Tag tag, const Lane* lanes, std::size_t dimensions, const Lane* query) {
    auto negative = hn::Zero(tag);
    for (std::size_t d = 0; d < (Unrolled != 0 ? Unrolled : dimensions); ++d) {
        const auto stored = hn::Load(tag, lanes + d * kBlockLabels);
        const auto asked = hn::Set(tag, query[d]);
        negative = hn::Or(negative, Reversed ? hn::Sub(stored, asked) : hn::Sub(asked, stored));
    }
    return negative;
}

template <bool Reversed, std::size_t Unrolled, class Lane>
HWY_INLINE bool all_violate(const Lane* HWY_RESTRICT block, std::size_t dimensions, const Lane* HWY_RESTRICT query) {
    const hn::CappedTag<Lane, kBlockLabels> tag;
    auto everywhere = violations<Reversed, Unrolled>(tag, block, dimensions, query);
    for (std::size_t i = hn::Lanes(tag); i < kBlockLabels; i += hn::Lanes(tag)) {
        everywhere = hn::And(everywhere, violations<Reversed, Unrolled>(tag, block + i, dimensions, query));
    }
    return hn::AllTrue(tag, hn::Lt(everywhere, hn::Zero(tag)));
}

template <bool Reversed, std::size_t Unrolled, class Lane>
HWY_INLINE std::size_t find_block(const Lane* HWY_RESTRICT blocks, std::size_t count, std::size_t dimensions,
                                  const Lane* HWY_RESTRICT query) {
    const std::size_t stride = (Unrolled != 0 ? Unrolled : dimensions) * kBlockLabels;
    while (count > 0 && all_violate<Reversed, Unrolled>(blocks + (count - 1) * stride, dimensions, query)) --count;
    return count;
}

template <class Lane, std::size_t Unrolled>
std::size_t find_cover(const Lane* blocks, std::size_t count, std::size_t dimensions, const Lane* query) {
    return find_block<false, Unrolled>(blocks, count, dimensions, query);
}

template <bool Reversed, std::size_t Unrolled, class Lane>
HWY_INLINE std::uint32_t lanes_without_violation(const Lane* block, std::size_t dimensions, const Lane* query) {
    const hn::CappedTag<Lane, kBlockLabels> tag;
    std::uint32_t violating = 0;
    for (std::size_t i = 0; i < kBlockLabels; i += hn::Lanes(tag)) {
        std::uint64_t bits = 0;
        const auto negative = violations<Reversed, Unrolled>(tag, block + i, dimensions, query);
        hn::StoreMaskBits(tag, hn::Lt(negative, hn::Zero(tag)), reinterpret_cast<std::uint8_t*>(&bits));
        violating |= static_cast<std::uint32_t>(bits) << i;
    }
    return violating ^ 0xFFFF;
}

template <class Lane>
std::uint32_t covering_lanes(const Lane* block, std::size_t compared, const Lane* query) {
    return lanes_without_violation<false, 0>(block, compared, query);
}

template <class Lane, std::size_t Unrolled>
std::size_t find_covered(const Lane* blocks, std::size_t count, std::size_t dimensions, const Lane* query,
                         std::uint32_t& lanes) {
    count = find_block<true, Unrolled>(blocks, count, dimensions, query);
    if (count == 0) return 0;
    lanes =
        lanes_without_violation<true, Unrolled>(blocks + (count - 1) * dimensions * kBlockLabels, dimensions, query);
    return count;
}

template <class Lane, std::size_t Unrolled>
bool any_cover_in_groups(const Lane* groups, std::size_t count, std::size_t dimensions, const Lane* query) {
    const std::size_t stride = (Unrolled != 0 ? Unrolled : dimensions) * kBlockLabels;
    for (; count > 0; --count) {
        const Lane* const group = groups + (count - 1) * kGroupBlocks * stride;
        std::uint32_t entered =
            lanes_without_violation<false, Unrolled>(group + kBlockLabels * stride, dimensions, query);
        for (; entered != 0; entered &= entered - 1) {
            if (find_block<false, Unrolled>(group + hwy::Num0BitsBelowLS1Bit_Nonzero32(entered) * stride, 1, dimensions,
                                            query) != 0)
                return true;
        }
    }
    return false;
}

template <class Lane, std::size_t Unrolled>
void check_each(const Lane* blocks, std::uint32_t first_number, std::size_t dimensions, Queries<Lane> queries,
                bool* HWY_RESTRICT covered) {
    constexpr std::size_t kAhead = 32;
    constexpr std::size_t kLineLanes = 64 / sizeof(Lane);
    const std::size_t stride = (Unrolled != 0 ? Unrolled : dimensions) * kBlockLabels;
    const auto block_of = [&](std::size_t i) { return blocks + (queries.block_number(i) - first_number) * stride; };
    for (std::size_t i = 0; i < queries.count + kAhead; ++i) {
        for (std::size_t lane = 0; i < queries.count && lane < stride; lane += kLineLanes)
            __builtin_prefetch(block_of(i) + lane);
        if (i < kAhead) continue;
        covered[i - kAhead] =
            !all_violate<false, Unrolled>(block_of(i - kAhead), dimensions, queries.query(i - kAhead));
    }
}

template <class Lane, std::size_t Unrolled>
Offer offer(Lane* HWY_RESTRICT block, std::size_t dimensions, const Lane* HWY_RESTRICT label) {
    if (!all_violate<false, Unrolled>(block, dimensions, label)) return Offer::covered;
    const std::uint32_t free = lanes_without_violation<true, Unrolled>(block, dimensions, label);
    if (free == 0) return Offer::no_room;
    const hn::CappedTag<Lane, kBlockLabels> tag;
    const auto chosen = hn::Set(tag, static_cast<Lane>(hwy::Num0BitsBelowLS1Bit_Nonzero32(free)));
    for (std::size_t i = 0; i < kBlockLabels; i += hn::Lanes(tag)) {
        const auto stays = hn::Lt(violations<true, Unrolled>(tag, block + i, dimensions, label), hn::Zero(tag));
        const auto is_chosen = hn::Eq(hn::Iota(tag, static_cast<Lane>(i)), chosen);
        for (std::size_t d = 0; d < (Unrolled != 0 ? Unrolled : dimensions); ++d) {
            Lane* const lanes = block + d * kBlockLabels + i;
            const auto left = hn::IfThenElse(stays, hn::Load(tag, lanes), hn::Set(tag, kUnusedLane<Lane>));
            hn::Store(hn::IfThenElse(is_chosen, hn::Set(tag, label[d]), left), tag, lanes);
        }
    }
    return Offer::taken;
}

template <class Lane, std::size_t Unrolled = 6>
Scan<Lane> scan_for(std::size_t dimensions) {
    if constexpr (Unrolled == 1) {
        return {find_cover<Lane, 0>,          find_covered<Lane, 0>, covering_lanes<Lane>,
                any_cover_in_groups<Lane, 0>, check_each<Lane, 0>,   offer<Lane, 0>};
    } else {
        if (dimensions == Unrolled)
            return {find_cover<Lane, Unrolled>,          find_covered<Lane, Unrolled>, covering_lanes<Lane>,
                    any_cover_in_groups<Lane, Unrolled>, check_each<Lane, Unrolled>,   offer<Lane, Unrolled>};
        return scan_for<Lane, Unrolled - 1>(dimensions);
    }
}

std::size_t find_common(const std::uint64_t* const* rows, std::size_t row_count, std::size_t words) {
    const hn::CappedTag<std::uint64_t, kWordsPerStep> tag;
    const std::size_t step = hn::Lanes(tag);
    for (std::size_t end = (words + step - 1) / step * step; end > 0; end -= step) {
        auto common = hn::LoadU(tag, rows[0] + end - step);
        for (std::size_t r = 1; r < row_count; ++r) common = hn::And(common, hn::LoadU(tag, rows[r] + end - step));
        std::uint64_t empty = 0;
        hn::StoreMaskBits(tag, hn::Eq(common, hn::Zero(tag)), reinterpret_cast<std::uint8_t*>(&empty));
        const std::uint64_t occupied = ~empty & ((std::uint64_t{1} << HWY_MIN(step, words + step - end)) - 1);
        if (occupied != 0) return end - step + 64 - hwy::Num0BitsAboveMS1Bit_Nonzero64(occupied);
    }
    return 0;
}

std::uint64_t load(const std::uint64_t* words, std::size_t count) {
    const hn::CappedTag<std::uint64_t, kWordsPerStep> tag;
    auto even = hn::Zero(tag);
    auto odd = hn::Zero(tag);
    for (std::size_t i = 0; i + 2 * hn::Lanes(tag) <= count; i += 2 * hn::Lanes(tag)) {
        even = hn::Add(even, hn::Load(tag, words + i));
        odd = hn::Add(odd, hn::Load(tag, words + i + hn::Lanes(tag)));
    }
    return hn::GetLane(hn::SumOfLanes(tag, hn::Add(even, odd)));
}

Isa functions() {
    return {"", {scan_for<std::int16_t>, scan_for<std::int32_t>, scan_for<std::int64_t>}, {find_common}, load};
}

}  // namespace paretopath::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace paretopath::kernels {

std::span<const Isa> supported_isas() {
    static const std::vector<Isa> kIsas = [] {
        std::vector<Isa> isas;
        for (const auto& target : PARETOPATH_TARGETS_OF(functions)) {
            if (target.functions == nullptr || (hwy::SupportedTargets() & target.bit) == 0) continue;
            isas.push_back(target.functions());
            isas.back().name = target.name;
        }
        isas.push_back(scalar_isa());
        return isas;
    }();
    return kIsas;
}

}  // namespace paretopath::kernels
#endif
