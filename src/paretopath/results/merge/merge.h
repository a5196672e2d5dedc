// Merges the rows of one cell into datasets, in query order. The Merger only writes: Packers decode and compress.
#pragma once

#include "paretopath/results/file/hdf5.h"
#include "paretopath/results/merge/slices.h"

namespace paretopath::results {

class Merger {
public:
    Merger(const Hdf5Group& file, Packers& packers) : file_(file), packers_(packers) {}

    // Begins the datasets under `to` with copies of those under `from` in an earlier result.
    void keep(const Hdf5Group& earlier, const std::string& from, const std::string& to);
    // Adds the pieces' rows and ends the datasets. The queries before `first` have been kept; in a snapshot, later ones
    // may have gaps. Returns the number of rows, kept or added.
    std::uint64_t finish(std::span<const PieceEntry> pieces, std::uint64_t first);

private:
    void add_slices(const std::vector<SliceOrder>& orders);

    const Hdf5Group& file_;
    Packers& packers_;
    std::map<std::string, Hdf5Column> columns_;
    std::uint64_t rows_ = 0;
};

}  // namespace paretopath::results
