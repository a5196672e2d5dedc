// Files of queries: a source and its targets on each line, or a table with source and target columns.
#pragma once

#include "paretopath/graph/node_finder.h"
#include "paretopath/graph/query.h"
#include "paretopath/io/table.h"

namespace paretopath::io {

// Reads one query at a time, so that a long file need not be held as queries. Copy it to remember a position.
class QueryReader {
public:
    // Both arguments must outlive the reader.
    QueryReader(const Source& source, const NodeFinder& finder);

    // Throws InputError, with the line, for an unknown node.
    bool next(Query& query);
    std::string where() const;

private:
    const Rows& row() const { return table_ ? table_->row() : rows_; }
    NodeId node(std::string_view name) const;

    const Source* source_;
    const NodeFinder* finder_;
    std::optional<Table> table_;
    Rows rows_;
    std::size_t source_cell_ = 0;
    std::vector<std::size_t> target_cells_;
};

}  // namespace paretopath::io
