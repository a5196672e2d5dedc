// A chunk of a dataset as HDF5's shuffle and deflate filters would store it.
// Doing it here is faster, and other threads can: HDF5 itself runs on one.
#pragma once

#include <span>

#include "paretopath/results/rows.h"

namespace paretopath::results {

// Reals are given as the bits of a double.
std::string pack_chunk(std::span<const std::uint64_t> values, ValueType type, std::size_t words_of_a_text);

}  // namespace paretopath::results
