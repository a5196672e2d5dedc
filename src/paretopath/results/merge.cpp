#include "paretopath/results/merge.h"

#include <cmath>

#include "paretopath/cluster/stop.h"

namespace paretopath::results {
namespace {

class Merger {
public:
    explicit Merger(const Hdf5Group& file) : file_(file) {}

    void open(Piece piece) {
        for (Segment& segment : piece.segments) {
            std::vector<Hdf5Column*> columns;
            columns.reserve(segment.columns.size());
            for (const ColumnSpec& spec : segment.columns)
                columns.push_back(&columns_.try_emplace(spec.path, file_, spec).first->second);
            const std::uint64_t first = segment.queries[0];
            open_.emplace(first, Reader{std::move(segment), std::move(columns)});
        }
    }

    // Appends the query's row to the columns. False if no open piece has it.
    bool copy(std::uint64_t query) {
        bool found = false;
        while (!open_.empty() && open_.begin()->first == query) {
            auto node = open_.extract(open_.begin());
            Reader& reader = node.mapped();
            if (!std::exchange(found, true)) {
                read_row(reader.segment.rows[reader.next], [&](std::uint64_t number, std::uint64_t value) {
                    Hdf5Column& column = *reader.columns.at(number);
                    pad(column, query);
                    column.append(value);
                });
            }
            if (++reader.next == reader.segment.queries.size()) continue;
            node.key() = reader.segment.queries[reader.next];
            open_.insert(std::move(node));
        }
        return found;
    }

    void finish(std::uint64_t count) {
        for (auto& [path, column] : columns_) {
            pad(column, count);
            column.finish();
        }
    }

private:
    struct Reader {
        Segment segment;
        std::vector<Hdf5Column*> columns;
        std::size_t next = 0;
    };

    static void pad(Hdf5Column& column, std::uint64_t size) {
        while (column.spec().sparse && column.size() < size) column.append(std::bit_cast<std::uint64_t>(double{NAN}));
    }

    const Hdf5Group& file_;
    std::map<std::string, Hdf5Column> columns_;
    std::multimap<std::uint64_t, Reader> open_;  // by their next query
};

}  // namespace

void merge_rows(const Checkpoint& checkpoint, std::vector<PieceEntry> pieces, std::uint64_t count,
                const Hdf5Group& file) {
    std::ranges::sort(pieces, {}, &PieceEntry::first_query);
    Merger merger(file);
    auto unopened = pieces.begin();
    for (std::uint64_t query = 0; query < count; ++query) {
        cluster::stop_if_requested();
        for (; unopened != pieces.end() && unopened->first_query == query; ++unopened)
            merger.open(checkpoint.read(*unopened));
        if (!merger.copy(query)) {
            fail("query {} is not in {}; every rank must see that folder. The same command redoes what is missing",
                 query, checkpoint.folder().string());
        }
    }
    merger.finish(count);
}

}  // namespace paretopath::results
