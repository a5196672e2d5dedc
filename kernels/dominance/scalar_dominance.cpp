#include "kernels/dominance/scalar_dominance.h"

#include <bit>
#include <numeric>

namespace paretopath::kernels {
namespace {

// A bit for each label of the block that is <= the query or, if Reversed, >= it.
template <bool Reversed, class Lane>
std::uint32_t compare_block(const Lane* block, std::size_t dimensions, const Lane* query) {
    std::uint32_t lanes = 0;
    for (std::size_t i = 0; i < kBlockLabels; ++i) {
        bool holds = true;
        for (std::size_t d = 0; d < dimensions; ++d) {
            const Lane stored = block[d * kBlockLabels + i];
            holds &= Reversed ? stored >= query[d] : stored <= query[d];
        }
        lanes |= static_cast<std::uint32_t>(holds) << i;
    }
    return lanes;
}

template <bool Reversed, class Lane>
std::size_t find_block(const Lane* blocks, std::size_t count, std::size_t dimensions, const Lane* query,
                       std::uint32_t& lanes) {
    for (; count > 0; --count) {
        lanes = compare_block<Reversed>(blocks + (count - 1) * dimensions * kBlockLabels, dimensions, query);
        if (lanes != 0) break;
    }
    return count;
}

template <class Lane>
std::size_t find_cover(const Lane* blocks, std::size_t count, std::size_t dimensions, const Lane* query) {
    std::uint32_t lanes = 0;
    return find_block<false>(blocks, count, dimensions, query, lanes);
}

template <class Lane>
bool any_cover_in_groups(const Lane* groups, std::size_t count, std::size_t dimensions, const Lane* query) {
    const std::size_t stride = dimensions * kBlockLabels;
    for (; count > 0; --count) {
        const Lane* const group = groups + (count - 1) * kGroupBlocks * stride;
        const std::uint32_t entered = compare_block<false>(group + kBlockLabels * stride, dimensions, query);
        for (std::size_t block = 0; block < kBlockLabels; ++block) {
            if ((entered >> block & 1) != 0 && compare_block<false>(group + block * stride, dimensions, query) != 0)
                return true;
        }
    }
    return false;
}

template <class Lane>
void check_each(const Lane* blocks, std::uint32_t first_number, std::size_t dimensions, Queries<Lane> queries,
                bool* covered) {
    for (std::size_t i = 0; i < queries.count; ++i) {
        const Lane* const block = blocks + (queries.block_number(i) - first_number) * dimensions * kBlockLabels;
        covered[i] = compare_block<false>(block, dimensions, queries.query(i)) != 0;
    }
}

template <class Lane>
Offer offer(Lane* block, std::size_t dimensions, const Lane* label) {
    if (compare_block<false>(block, dimensions, label) != 0) return Offer::covered;
    const std::uint32_t free = compare_block<true>(block, dimensions, label);
    if (free == 0) return Offer::no_room;
    for (std::size_t d = 0; d < dimensions; ++d) {
        Lane* const lanes = block + d * kBlockLabels;
        for (std::size_t i = 0; i < kBlockLabels; ++i) lanes[i] = (free >> i & 1) != 0 ? kUnusedLane<Lane> : lanes[i];
        lanes[std::countr_zero(free)] = label[d];
    }
    return Offer::taken;
}

template <class Lane>
Scan<Lane> scan_for(std::size_t /*dimensions*/) {
    return {find_cover<Lane>,          find_block<true, Lane>, compare_block<false, Lane>,
            any_cover_in_groups<Lane>, check_each<Lane>,       offer<Lane>};
}

std::size_t find_common(const std::uint64_t* const* rows, std::size_t row_count, std::size_t words) {
    for (; words > 0; --words) {
        std::uint64_t common = rows[0][words - 1];
        for (std::size_t r = 1; r < row_count; ++r) common &= rows[r][words - 1];
        if (common != 0) break;
    }
    return words;
}

std::uint64_t load(const std::uint64_t* words, std::size_t count) {
    return std::accumulate(words, words + count, std::uint64_t{0});
}

}  // namespace

Isa scalar_isa() {
    return {"scalar", {scan_for<std::int16_t>, scan_for<std::int32_t>, scan_for<std::int64_t>}, {find_common}, load};
}

}  // namespace paretopath::kernels
