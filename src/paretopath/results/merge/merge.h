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
    // Adds the pieces' rows. The queries before `first` have been kept; in a snapshot, later ones may have gaps.
    void add(std::span<const PieceEntry> pieces, std::uint64_t first);
    // Returns the number of words that the column at `path` has so far, which is 0 if there is none.
    std::uint64_t size_of(const std::string& path) const;
    // Lengthens a column to `size` words with copies of `word`. It adds the column if no row has done so.
    void fill(const ColumnSpec& spec, std::uint64_t size, std::uint64_t word);
    // Ends the datasets, and returns the number of rows, kept or added.
    std::uint64_t finish();

private:
    Hdf5Column& column_for(const ColumnSpec& spec);
    void add_slices(const std::vector<SliceOrder>& orders);

    const Hdf5Group& file_;
    Packers& packers_;
    std::map<std::string, Hdf5Column> columns_;
    std::uint64_t rows_ = 0;
};

}  // namespace paretopath::results
