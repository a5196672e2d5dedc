// A column as 64-bit words, and a chunk of it as HDF5's shuffle and deflate filters store it. It needs no HDF5, so any
// thread or rank can pack chunks. Reals are the bits of a double. Texts all take the room of the longest, since only
// then can they be compressed.
#pragma once

#include <cmath>
#include <span>

#include "paretopath/results/rows.h"

namespace paretopath::results {

inline constexpr std::size_t kChunkWords = 1 << 14;

inline bool is_real(ValueType type) { return type == ValueType::f32 || type == ValueType::f64; }

inline std::size_t words_of_a_row(const ColumnSpec& spec) {
    return std::max(spec.type == ValueType::text ? (spec.width + 7) / 8 : spec.width, 1U);
}

// Returns the words in a whole chunk. Its rows are a power of two, so that most slices end where chunks do.
inline std::size_t words_of_a_chunk(const ColumnSpec& spec) {
    return std::bit_floor(std::max<std::size_t>(kChunkWords / words_of_a_row(spec), 1)) * words_of_a_row(spec);
}

// Returns the word that a sparse column has where a row has no value.
inline std::uint64_t blank_word(const ColumnSpec& spec) {
    return is_real(spec.type) ? std::bit_cast<std::uint64_t>(double{NAN}) : 0;
}

// Narrows the words to the column's type, shuffles their bytes and deflates them.
std::string pack_chunk(std::span<const std::uint64_t> words, const ColumnSpec& spec);

}  // namespace paretopath::results
