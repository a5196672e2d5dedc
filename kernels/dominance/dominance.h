// The SIMD dominance check: does any stored label cover the query, that is, is it no greater in every dimension?
//
// Layout     Labels are stored in blocks of 16, dimension by dimension, so that one vector operation tests many labels.
// Method     stored <= query in all dimensions exactly if the OR of (query[d] - stored[d]) has no sign bit. Lanes are
//            signed, because only AVX-512 compares unsigned ones, and hold non-negative values, so nothing overflows.
//            Unused lanes hold the largest value, which no query may have. Scans go from the newest block to the
//            oldest, since a recent label is the likeliest to cover.
// Dispatch   One source is compiled for every instruction set, with Highway. A search picks its functions once, and
//            makes one indirect call for each scan.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <string_view>
#include <tuple>

namespace paretopath::kernels {

inline constexpr std::size_t kBlockLabels = 16;
// A group is as many blocks as a block has labels, and then a block of their minima.
inline constexpr std::size_t kGroupBlocks = kBlockLabels + 1;

template <class Lane>
inline constexpr Lane kUnusedLane = std::numeric_limits<Lane>::max();

// The index at which dimension d of label i lies in a run of blocks.
inline std::size_t lane_index(std::size_t i, std::size_t d, std::size_t dimensions) {
    return (i / kBlockLabels * dimensions + d) * kBlockLabels + i % kBlockLabels;
}

inline std::size_t blocks_for(std::size_t labels) { return (labels + kBlockLabels - 1) / kBlockLabels; }

// What became of a label that was offered to a block.
enum class Offer : std::uint8_t { covered, taken, no_room };

// Queries that each have a block of their own, as fields of some records that lie `stride` bytes apart.
template <class Lane>
struct Queries {
    const std::uint32_t* block_numbers;
    const Lane* values;
    std::size_t stride, count;

    std::size_t block_number(std::size_t i) const { return *field(block_numbers, i); }
    const Lane* query(std::size_t i) const { return field(values, i); }

private:
    template <class T>
    const T* field(const T* first, std::size_t i) const {
        return reinterpret_cast<const T*>(reinterpret_cast<const std::byte*>(first) + i * stride);
    }
};

// The scans for one type of lane. `count` is a number of blocks, or of groups.
template <class Lane>
struct Scan {
    // Finds the last block that has a label <= query. Returns 1 + its index, or 0 if there is none.
    std::size_t (*find_cover)(const Lane* blocks, std::size_t count, std::size_t dimensions, const Lane* query);
    // Finds the last block that has lanes >= query, unused lanes included. Returns 1 + its index, or 0 if there is
    // none, and sets a bit of `lanes` for each such lane.
    std::size_t (*find_covered)(const Lane* blocks, std::size_t count, std::size_t dimensions, const Lane* query,
                                std::uint32_t& lanes);
    // Returns a bit for each label of one block that is <= query in the first `compared` dimensions.
    std::uint32_t (*covering_lanes)(const Lane* block, std::size_t compared, const Lane* query);
    // Whether a label in these groups is <= query. It enters only the blocks whose minima are.
    bool (*any_cover_in_groups)(const Lane* groups, std::size_t count, std::size_t dimensions, const Lane* query);
    // Sets covered[i] to whether the block of query i has a label <= it. The blocks are numbered from `first_number`
    // on. It has no branch on the answers, and fetches the blocks ahead.
    void (*check_each)(const Lane* blocks, std::uint32_t first_number, std::size_t dimensions, Queries<Lane> queries,
                       bool* covered);
    // Unless a label of the block covers the new one, puts that in the place of those that it covers, or else in an
    // unused lane. The used lanes of such a block need not be its first.
    Offer (*offer)(Lane* block, std::size_t dimensions, const Lane* label);
};

// Bit sets are padded to a multiple of this many words.
inline constexpr std::size_t kWordsPerStep = 8;

struct BitScan {
    // Finds the last word in which all rows share a bit. Returns 1 + its index, or 0 if there is none. The rows must be
    // readable up to the next multiple of kWordsPerStep.
    std::size_t (*find_common)(const std::uint64_t* const* rows, std::size_t row_count, std::size_t words);
};

// The kernels as compiled for one instruction set.
struct Isa {
    std::string_view name;
    std::tuple<Scan<std::int16_t> (*)(std::size_t), Scan<std::int32_t> (*)(std::size_t),
               Scan<std::int64_t> (*)(std::size_t)>
        scans;
    BitScan bits;
    // Adds up the words and does nothing else: the limit of memory speed that benchmarks compare the scans with.
    std::uint64_t (*load)(const std::uint64_t* words, std::size_t count);

    // The scans that are unrolled for this many dimensions.
    template <class Lane>
    Scan<Lane> scan(std::size_t dimensions) const {
        return std::get<Scan<Lane> (*)(std::size_t)>(scans)(dimensions);
    }
};

// The instruction sets that this CPU runs, fastest first. The last is "scalar".
std::span<const Isa> supported_isas();

}  // namespace paretopath::kernels
