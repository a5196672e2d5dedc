#include "paretopath/results/merge/slices.h"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>

#include <deque>

#include "paretopath/results/merge/digest_halves.h"
#include "paretopath/results/merge/packed_chunk.h"

namespace paretopath::results {
namespace {

void pad_words(std::vector<std::uint64_t>& words, const ColumnSpec& spec, std::uint64_t rows) {
    if (spec.sparse && words.size() < rows * words_of_a_row(spec))
        words.resize(rows * words_of_a_row(spec), blank_word(spec));
}

void append_value(std::vector<std::uint64_t>& words, const ColumnSpec& spec, RowReader& row) {
    if (spec.type != ValueType::text) return words.push_back(row.number());
    const std::size_t count = words_of_a_row(spec);
    words.resize(words.size() + count);
    row.text().copy(reinterpret_cast<char*>(&words[words.size() - count]), count * sizeof(std::uint64_t));
}

PackedColumn pack_column(std::span<const std::uint64_t> words, const ColumnSpec& spec, const ColumnStart& start) {
    words = words.subspan(start.blanks_dropped);
    const std::size_t chunk = words_of_a_chunk(spec);
    const std::span head =
        words.first(std::min<std::size_t>(words.size(), (chunk - start.words_before % chunk) % chunk));
    StringsBuilder chunks;
    for (words = words.subspan(head.size()); words.size() >= chunk; words = words.subspan(chunk))
        chunks.push_back(pack_chunk(words.first(chunk), spec));
    return {std::vector(head.begin(), head.end()), chunks.finish(), std::vector(words.begin(), words.end())};
}

}  // namespace

std::size_t Packers::slices_at_once() const {
    return tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
}

Packers::DecodedSlice Packers::decoded(const SliceOrder& order) {
    struct OpenSegment {
        Segment segment;
        std::vector<DecodedColumn*> columns;
    };
    DecodedSlice slice;
    std::deque<OpenSegment> sources;
    // Each query has one place. If several runs have answered it, the last of the order's pieces overwrites the others.
    std::vector<std::pair<const OpenSegment*, std::size_t>> rows(order.queries.size());
    for (std::size_t p = 0; p < order.pieces.size(); ++p) {
        for (Segment& segment : Checkpoint::read(order.pieces[p], order.verifies[p] != 0)) {
            OpenSegment& source = sources.emplace_back(OpenSegment{std::move(segment), {}});
            for (const ColumnSpec& spec : source.segment.columns)
                source.columns.push_back(&slice.columns.try_emplace(spec.path, DecodedColumn{spec, {}}).first->second);
            const Array<std::uint64_t>& queries = source.segment.queries;
            for (const auto* query = std::ranges::lower_bound(queries, order.queries.begin);
                 query != queries.end() && *query < order.queries.end; ++query)
                rows.at(*query - order.queries.begin) = {&source, query - queries.begin()};
        }
    }
    for (const auto& [source, index] : rows) {
        if (source == nullptr) continue;
        for (RowReader row(source->segment.rows[index]); !row.ended();) {
            auto& [spec, words] = *source->columns.at(row.number());
            pad_words(words, spec, slice.rows);
            append_value(words, spec, row);
        }
        ++slice.rows;
    }
    for (auto& [path, column] : slice.columns) pad_words(column.words, column.spec, slice.rows);
    std::vector<DigestHalf> halves;
    for (const auto& [path, column] : slice.columns) {
        if (is_digest(column.spec)) std::ranges::move(halves_of(column.spec, column.words), std::back_inserter(halves));
    }
    for (auto& [spec, words] : halves) slice.columns[spec.path] = {spec, std::move(words)};
    return slice;
}

std::vector<SliceShape> Packers::decode(const std::vector<SliceOrder>& orders) {
    slices_.assign(orders.size(), {});
    tbb::parallel_for(std::size_t{0}, orders.size(), [&](std::size_t i) { slices_[i] = decoded(orders[i]); });
    std::vector<SliceShape> shapes;
    for (const DecodedSlice& slice : slices_) {
        SliceShape& shape = shapes.emplace_back(SliceShape{slice.rows});
        for (const auto& [path, column] : slice.columns) {
            shape.columns.push_back(column.spec);
            shape.words.push_back(column.words.size());
        }
    }
    return shapes;
}

std::vector<PackedSlice> Packers::pack(const std::vector<SliceStarts>& starts) {
    std::vector<PackedSlice> packed(slices_.size());
    tbb::parallel_for(std::size_t{0}, slices_.size(), [&](std::size_t i) {
        for (const auto& [path, column] : slices_[i].columns)
            packed[i].push_back(pack_column(column.words, column.spec, starts[i][packed[i].size()]));
        slices_[i].columns.clear();
    });
    return packed;
}

}  // namespace paretopath::results
