// The dominance check: is any stored label no greater than this one in every dimension?
//
// Labels are stored in blocks of 16, dimension by dimension, so that one vector compare tests many labels.
// Lanes are signed, because only AVX-512 compares unsigned ones, and hold non-negative values. Unused lanes hold
// the largest value, which no query may have.
//
// One source is compiled for every instruction set. A search picks its functions once and calls them per scan.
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

// Where dimension d of label i lies.
inline std::size_t lane_index(std::size_t i, std::size_t d, std::size_t dimensions) {
    return (i / kBlockLabels * dimensions + d) * kBlockLabels + i % kBlockLabels;
}

inline std::size_t blocks_for(std::size_t labels) { return (labels + kBlockLabels - 1) / kBlockLabels; }

template <class Lane>
struct Scan {
    // Scans from the last block down. Returns 1 + the first block met that has a label <= query, or 0.
    std::size_t (*find_cover)(const Lane* blocks, std::size_t count, std::size_t dimensions, const Lane* query);
    // Scans from the last block down. Returns 1 + the first block met that has lanes >= query, or 0; `lanes` gets
    // a bit for each. Unused lanes are among them.
    std::size_t (*find_covered)(const Lane* blocks, std::size_t count, std::size_t dimensions, const Lane* query,
                                std::uint32_t& lanes);
    // A bit for each label of one block that is <= query in the first `compared` dimensions.
    std::uint32_t (*covering_lanes)(const Lane* block, std::size_t compared, const Lane* query);
    // Whether a label is <= query. Scans from the last group down.
    bool (*any_cover_in_groups)(const Lane* groups, std::size_t count, std::size_t dimensions, const Lane* query);
};

// Bit sets are padded to a multiple of this many words.
inline constexpr std::size_t kWordsPerStep = 8;

struct BitScan {
    // Scans from the last word down. Returns 1 + the first word met in which all rows share a bit, or 0.
    // The rows are readable up to the next multiple of kWordsPerStep.
    std::size_t (*find_common)(const std::uint64_t* const* rows, std::size_t row_count, std::size_t words);
};

struct Isa {
    std::string_view name;
    std::tuple<Scan<std::int16_t> (*)(std::size_t), Scan<std::int32_t> (*)(std::size_t),
               Scan<std::int64_t> (*)(std::size_t)>
        scans;
    BitScan bits;
    // Reads every byte and nothing else: the limit that benchmarks compare the scans with.
    std::uint64_t (*load)(const std::uint64_t* words, std::size_t count);

    // The scans that are unrolled for this many dimensions.
    template <class Lane>
    Scan<Lane> scan(std::size_t dimensions) const {
        return std::get<Scan<Lane> (*)(std::size_t)>(scans)(dimensions);
    }
};

// What this CPU runs, fastest first. The last is "scalar".
std::span<const Isa> supported_isas();

}  // namespace paretopath::kernels
