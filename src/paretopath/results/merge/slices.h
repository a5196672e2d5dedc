// The part of the merge that runs in parallel: from the rows of a slice, which is a range of consecutive queries, to
// compressed chunks of columns.
//
// It takes two steps, since where a column's chunks begin depends on how long all earlier slices made that column.
#pragma once

#include "paretopath/results/checkpoint/checkpoint.h"

namespace paretopath::results {

// A slice to decode, and the pieces that have rows of it.
struct SliceOrder {
    kernels::IndexRange queries;
    std::vector<PieceEntry> pieces;
    std::vector<std::uint8_t> verifies;  // for each piece: whether this slice checks it, as its first slice does
};

// The size of a decoded slice.
struct SliceShape {
    std::uint64_t rows = 0;
    std::vector<ColumnSpec> columns;
    std::vector<std::uint64_t> words;  // of each column
};

// Where a slice's part of a column begins in the dataset.
struct ColumnStart {
    std::uint64_t words_before = 0;
    std::uint64_t blanks_dropped = 0;  // leading blanks whose places have values from an extended result
};
using SliceStarts = std::vector<ColumnStart>;

// A slice's part of a column: whole compressed chunks, and the words before and after them.
struct PackedColumn {
    Array<std::uint64_t> head;
    Strings chunks;
    Array<std::uint64_t> tail;
};
using PackedSlice = std::vector<PackedColumn>;

// Decodes and compresses slices on the threads of this process. Each call takes and returns one entry for each slice.
class Packers {
public:
    Packers() = default;
    Packers(const Packers&) = delete;
    Packers& operator=(const Packers&) = delete;
    virtual ~Packers() = default;

    virtual std::size_t slices_at_once() const;
    // Turns the slices' rows into columns, which it keeps for pack(). If two pieces have a row for one query, only the
    // later piece's row is taken.
    virtual std::vector<SliceShape> decode(const std::vector<SliceOrder>& orders);
    // Compresses the columns of the last decode(), and frees them.
    virtual std::vector<PackedSlice> pack(const std::vector<SliceStarts>& starts);

private:
    struct DecodedColumn {
        ColumnSpec spec;
        std::vector<std::uint64_t> words;
    };
    struct DecodedSlice {
        std::uint64_t rows = 0;
        std::map<std::string, DecodedColumn> columns;
    };

    static DecodedSlice decoded(const SliceOrder& order);

    std::vector<DecodedSlice> slices_;
};

template <class Archive>
void transfer(Archive& archive, SliceOrder& o) {
    archive(o.queries, o.pieces, o.verifies);
}

template <class Archive>
void transfer(Archive& archive, SliceShape& s) {
    archive(s.rows, s.columns, s.words);
}

template <class Archive>
void transfer(Archive& archive, ColumnStart& s) {
    archive(s.words_before, s.blanks_dropped);
}

template <class Archive>
void transfer(Archive& archive, PackedColumn& c) {
    archive(c.head, c.chunks, c.tail);
}

}  // namespace paretopath::results
