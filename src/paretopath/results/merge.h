// The rows of a cell's checkpoint pieces, streamed in query order into datasets.
#pragma once

#include "paretopath/results/checkpoint.h"
#include "paretopath/results/hdf5.h"

namespace paretopath::results {

// Holds a chunk of each column, and maps only the pieces that overlap the current query.
// A query that two runs answered is taken once. Throws InputError if one of the `count` queries is missing.
void merge_rows(const Checkpoint& checkpoint, std::vector<PieceEntry> pieces, std::uint64_t count,
                const Hdf5Group& file);

}  // namespace paretopath::results
