// The columns `digest_high` and `digest_low`, for readers that have no unsigned integer of 64 bits, such as R.
//
// The merge derives them from `digest`. So they take no room in a checkpoint, and rows of earlier releases get them
// too.
#pragma once

#include <array>
#include <span>

#include "paretopath/results/rows.h"

namespace paretopath::results {

struct DigestHalf {
    ColumnSpec spec;
    std::vector<std::uint64_t> words;
};

inline bool is_digest(const ColumnSpec& spec) { return spec.path.ends_with("/digest"); }

// Returns the upper and the lower 32 bits of these values of a column of digests.
inline std::array<DigestHalf, 2> halves_of(const ColumnSpec& spec, std::span<const std::uint64_t> digests) {
    DigestHalf high{{spec.path + "_high", "upper half of the hash", ValueType::u32}, {}};
    DigestHalf low{{spec.path + "_low", "lower half of the hash", ValueType::u32}, {}};
    for (const std::uint64_t digest : digests) {
        high.words.push_back(digest >> 32);
        low.words.push_back(digest & 0xFFFF'FFFF);
    }
    return {std::move(high), std::move(low)};
}

}  // namespace paretopath::results
