// The work of the merge that can be spread: from the rows of a block of queries to compressed chunks of columns.
//
// It takes two steps, since where a column's chunks begin depends on how long all earlier blocks made it.
#pragma once

#include "paretopath/results/checkpoint/checkpoint.h"

namespace paretopath::results {

struct BlockOrder {
    cluster::Range queries;
    std::vector<PieceEntry> pieces;
    std::vector<std::uint8_t> verifies;  // for each piece; one of its blocks does
};

struct BlockShape {
    std::uint64_t rows = 0;
    std::vector<ColumnSpec> columns;
    std::vector<std::uint64_t> words;  // of each column
};

struct ColumnStart {
    std::uint64_t words_before = 0;
    std::uint64_t blanks_dropped = 0;  // they stand where an extension has kept the earlier values
};
using BlockStarts = std::vector<ColumnStart>;

// Whole chunks, and the words before and after them.
struct PackedColumn {
    Array<std::uint64_t> head;
    Strings chunks;
    Array<std::uint64_t> tail;
};
using PackedBlock = std::vector<PackedColumn>;

// Each call takes and returns something for each block. This one uses the threads of its own process.
class Packers {
public:
    Packers() = default;
    Packers(const Packers&) = delete;
    Packers& operator=(const Packers&) = delete;
    virtual ~Packers() = default;

    virtual std::size_t blocks_at_once() const;
    // A query that two runs answered is taken once.
    virtual std::vector<BlockShape> decode(const std::vector<BlockOrder>& orders);
    virtual std::vector<PackedBlock> pack(const std::vector<BlockStarts>& starts);

private:
    struct Column {
        ColumnSpec spec;
        std::vector<std::uint64_t> words;
    };
    struct Block {
        std::uint64_t rows = 0;
        std::map<std::string, Column> columns;
    };

    static Block decoded(const BlockOrder& order);

    std::vector<Block> blocks_;
};

template <class Archive>
void transfer(Archive& archive, BlockOrder& o) {
    archive(o.queries, o.pieces, o.verifies);
}

template <class Archive>
void transfer(Archive& archive, BlockShape& s) {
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
