#include "paretopath/results/merge/merge.h"

#include "paretopath/base/text.h"
#include "paretopath/cluster/stop.h"
#include "paretopath/results/merge/digest_halves.h"
#include "paretopath/results/merge/packed_chunk.h"

namespace paretopath::results {

namespace {

// Returns the number of queries at which a slice has some megabytes of rows.
std::uint64_t queries_of_a_slice(std::span<const PieceEntry> pieces) {
    constexpr std::uint64_t kSliceBytes = 16 << 20, kMostQueries = 1 << 16;
    std::uint64_t bytes = 1;
    std::uint64_t queries = 0;
    for (const PieceEntry& piece : pieces) {
        bytes += piece.size;
        queries += kernels::RangeList(piece.queries).size();
    }
    return std::bit_floor(std::clamp<std::uint64_t>(kSliceBytes / (1 + bytes / (queries + 1)), 1, kMostQueries));
}

std::map<std::uint64_t, SliceOrder> slices_of(std::span<const PieceEntry> pieces) {
    const std::uint64_t size = queries_of_a_slice(pieces);
    std::map<std::uint64_t, SliceOrder> slices;
    for (const PieceEntry& piece : pieces) {
        std::uint64_t next = 0;  // the first slice that the piece has not been given to
        for (const kernels::IndexRange& queries : piece.queries) {
            for (std::uint64_t slice = std::max(next, queries.begin / size); slice * size < queries.end; ++slice) {
                SliceOrder& order = slices[slice];
                order.queries = {slice * size, (slice + 1) * size};
                order.pieces.push_back({piece.path, piece.offset, piece.size, piece.checksum});
                order.verifies.push_back(next == 0 ? 1 : 0);
                next = slice + 1;
            }
        }
    }
    return slices;
}

}  // namespace

Hdf5Column& Merger::column_for(const ColumnSpec& spec) {
    return columns_.try_emplace(spec.path, file_, spec).first->second;
}

void Merger::keep(const Hdf5Group& earlier, const std::string& from, const std::string& to) {
    if (!earlier.has(from)) return;
    for (const std::string& name : earlier.members(from)) {
        const std::string path = fmt::format("{}/{}", from, name);
        std::optional<ColumnSpec> spec = earlier.spec_of(path);
        if (!spec) {
            keep(earlier, path, fmt::format("{}/{}", to, name));
            continue;
        }
        spec->path = fmt::format("{}/{}", to, name);
        // The targets, and the columns in a group below /cases/CELL/ALGORITHM, have no fixed length for a query.
        spec->sparse = std::ranges::count(from, '/') <= 3 && name != "targets";
        earlier.copy_values(path, column_for(*spec));
        if (!is_digest(*spec) || earlier.has(path + "_high")) continue;
        for (const DigestHalf& half : halves_of(*spec, earlier.counts(path))) column_for(half.spec).append(half.words);
    }
}

void Merger::add_slices(const std::vector<SliceOrder>& orders) {
    const std::vector<SliceShape> shapes = packers_.decode(orders);
    std::vector<SliceStarts> starts;
    std::map<std::string, std::uint64_t> ends;  // once the slices so far are in
    std::uint64_t rows = rows_;
    for (const SliceShape& shape : shapes) {
        starts.emplace_back();
        for (std::size_t c = 0; c < shape.columns.size(); ++c) {
            const Hdf5Column& column = column_for(shape.columns[c]);
            std::uint64_t& end = ends.try_emplace(column.spec().path, column.size()).first->second;
            const std::uint64_t place = rows * words_of_a_row(column.spec());
            if (column.spec().sparse) end = std::max(end, place);
            const std::uint64_t kept = shape.columns[c].sparse ? std::min(end - place, shape.words[c]) : 0;
            starts.back().push_back({end, kept});
            end += shape.words[c] - kept;
        }
        rows += shape.rows;
    }
    const std::vector<PackedSlice> packed = packers_.pack(starts);
    for (std::size_t b = 0; b < shapes.size(); ++b) {
        for (std::size_t c = 0; c < shapes[b].columns.size(); ++c) {
            Hdf5Column& column = columns_.at(shapes[b].columns[c].path);
            const auto& [head, chunks, tail] = packed[b][c];
            column.pad_to(rows_);
            column.append(head);
            for (std::size_t i = 0; i < chunks.size(); ++i) column.append_packed(chunks[i]);
            column.append(tail);
        }
        rows_ += shapes[b].rows;
    }
}

void Merger::add(std::span<const PieceEntry> pieces, std::uint64_t first) {
    rows_ = first;
    for (std::map<std::uint64_t, SliceOrder> slices = slices_of(pieces); !slices.empty();) {
        cluster::stop_if_requested();
        std::vector<SliceOrder> orders;
        while (!slices.empty() && orders.size() < packers_.slices_at_once())
            orders.push_back(std::move(slices.extract(slices.begin()).mapped()));
        add_slices(orders);
    }
}

std::uint64_t Merger::size_of(const std::string& path) const {
    const auto column = columns_.find(path);
    return column == columns_.end() ? 0 : column->second.size();
}

void Merger::fill(const ColumnSpec& spec, std::uint64_t size, std::uint64_t word) {
    Hdf5Column& column = column_for(spec);
    while (column.size() < size)
        column.append(std::vector(std::min<std::uint64_t>(size - column.size(), kChunkWords), word));
}

std::uint64_t Merger::finish() {
    for (auto& [path, column] : columns_) {
        column.pad_to(rows_);
        column.finish();
    }
    return rows_;
}

}  // namespace paretopath::results
