#include "paretopath/results/merge.h"

#include "paretopath/base/text.h"
#include "paretopath/cluster/stop.h"

namespace paretopath::results {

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
        spec->sparse = !from.ends_with("/fronts") && name != "targets";  // these have no fixed length for a query
        earlier.copy_values(path, columns_.try_emplace(spec->path, file_, *spec).first->second.values);
    }
}

void Merger::open(Piece piece) {
    for (Segment& segment : piece.segments) {
        std::vector<Column*> columns;
        columns.reserve(segment.columns.size());
        for (const ColumnSpec& spec : segment.columns)
            columns.push_back(&columns_.try_emplace(spec.path, file_, spec).first->second);
        const std::uint64_t first = segment.queries[0];
        open_.emplace(first, Reader{std::move(segment), std::move(columns)});
    }
}

void Merger::copy_next_query(std::uint64_t row) {
    const Reader& first = open_.begin()->second;
    for (RowReader values(first.segment.rows[first.next]); !values.ended();) {
        Column& column = *first.columns.at(values.number());
        if (column.sparse) column.values.pad_to(row);
        if (column.values.spec().type == ValueType::text) {
            column.values.append_text(values.text());
        } else {
            column.values.append(values.number());
        }
    }
    for (const std::uint64_t query = open_.begin()->first; !open_.empty() && open_.begin()->first == query;) {
        auto node = open_.extract(open_.begin());
        Reader& reader = node.mapped();
        if (++reader.next == reader.segment.queries.size()) continue;
        node.key() = reader.segment.queries[reader.next];
        open_.insert(std::move(node));
    }
}

std::uint64_t Merger::finish(const Checkpoint& checkpoint, std::vector<PieceEntry> pieces, std::uint64_t first) {
    std::ranges::sort(pieces, {}, &PieceEntry::first_query);
    std::uint64_t rows = first;
    for (auto unopened = pieces.begin(); unopened != pieces.end() || !open_.empty();) {
        cluster::stop_if_requested();
        if (unopened != pieces.end() && (open_.empty() || unopened->first_query <= open_.begin()->first)) {
            open(checkpoint.read(*unopened++));
        } else {
            copy_next_query(rows++);
        }
    }
    for (auto& [path, column] : columns_) {
        if (column.sparse) column.values.pad_to(rows);
        column.values.finish();
    }
    return rows;
}

}  // namespace paretopath::results
