// Some thousand labels, sorted best first and packed into the bits in which they differ.
//
// A label is a row of whole numbers: its cost in each dimension, its node, and perhaps its number in a tree of paths.
// Each column keeps its least value once, and of each row only the excess. A search settles labels of nearly equal
// cost together, so a row takes a few bytes.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace paretopath::inline search {

// Labels before they are packed, as a list of values for each column.
using LabelColumns = std::vector<std::vector<std::uint64_t>>;

class LabelRun {
public:
    // The memory for sorting, which one thread can use for run after run.
    struct Workspace {
        std::vector<std::uint64_t> order, spare;
    };

    // Takes the first `rows` rows, of which there is at least one, and sorts them lexicographically.
    LabelRun(const LabelColumns& labels, std::size_t rows, Workspace& workspace);

    std::size_t size() const { return size_; }
    std::size_t bytes() const {
        return sizeof(LabelRun) + columns_.size() * sizeof(Column) + words_.size() * sizeof(std::uint64_t);
    }

    std::uint64_t at(std::size_t row, std::size_t column_number) const {
        const Column& column = columns_[column_number];
        const std::size_t bit = row * column.bits;
        const std::uint64_t* const word = &words_[column.first_word + bit / 64];
        // The second shift is in two steps, since one by 64 is undefined.
        const std::uint64_t from_bit_on = word[0] >> bit % 64 | word[1] << 1 << (63 - bit % 64);
        return column.least + (from_bit_on & ((std::uint64_t{1} << column.bits) - 1));
    }

private:
    struct Column {
        std::uint64_t least = 0;
        unsigned bits = 0;  // of each row's excess; fewer than 64
        std::size_t first_word = 0;
    };

    void sort(const LabelColumns& labels, Workspace& workspace) const;
    void pack(const Column& column, std::span<const std::uint64_t> values, std::span<const std::uint64_t> order);

    std::size_t size_;
    std::vector<Column> columns_;
    std::vector<std::uint64_t> words_;
};

}  // namespace paretopath::inline search
