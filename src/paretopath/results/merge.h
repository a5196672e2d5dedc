// The rows of a cell, streamed in query order into datasets.
#pragma once

#include "paretopath/results/checkpoint.h"
#include "paretopath/results/hdf5.h"

namespace paretopath::results {

// Holds a chunk of each column, and maps only the pieces that overlap the current query.
class Merger {
public:
    explicit Merger(const Hdf5Group& file) : file_(file) {}

    // Begins the datasets under `to` with those under `from` in an earlier result.
    void keep(const Hdf5Group& earlier, const std::string& from, const std::string& to);
    // Adds the pieces' rows and ends the datasets. The queries before `first` have been kept, and the others may have
    // gaps. A query that two runs answered is taken once. Returns the number of rows, kept or added.
    std::uint64_t finish(const Checkpoint& checkpoint, std::vector<PieceEntry> pieces, std::uint64_t first);

private:
    struct Column {
        Column(const Hdf5Group& file, const ColumnSpec& spec) : values(file, spec), sparse(spec.sparse) {}

        Hdf5Column values;
        bool sparse;
    };
    struct Reader {
        Segment segment;
        std::vector<Column*> columns;
        std::size_t next = 0;
    };

    void open(Piece piece);
    void copy_next_query(std::uint64_t row);

    const Hdf5Group& file_;
    std::map<std::string, Column> columns_;
    std::multimap<std::uint64_t, Reader> open_;  // by their next query
};

}  // namespace paretopath::results
