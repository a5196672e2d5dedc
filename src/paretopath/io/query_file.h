// Files of queries: a source and its targets on each line, a table with source and target columns, or DIMACS's.
#pragma once

#include "paretopath/base/options/request.h"
#include "paretopath/graph/node_finder.h"
#include "paretopath/graph/query.h"
#include "paretopath/io/table.h"

namespace paretopath::io {

// What the columns max_NAME and min_NAME limit.
std::vector<QueryLimit> query_limits_in(const Source& source);

// Reads one query at a time, so that a long file need not be held as queries. Copy it to remember a position.
class QueryReader {
public:
    // The source and the finder must outlive the reader.
    QueryReader(const Source& source, const Graph& graph, const NodeFinder& finder,
                DecimalMark mark = DecimalMark::detect);

    // Throws InputError, with the line, for an unknown node or a bad limit.
    bool next(Query& query);
    std::string where() const;
    // How the file is taken, such as a column that is not used.
    const std::vector<std::string>& notes() const { return layout_->notes; }

private:
    struct Layout {
        std::size_t source = 0;
        std::vector<std::size_t> targets;  // none if all cells after the source are
        std::vector<Column> bounds;        // a row a query
        std::optional<std::uint64_t> dimacs_count;
        std::vector<std::string> notes;
    };

    const Rows& row() const { return table_ ? table_->row() : rows_; }
    void use_header(Cells header, Layout& layout) const;
    void read_bounds(const Graph& graph, DecimalMark mark, Layout& layout) const;
    bool next_row();
    NodeId node(std::string_view name) const;
    void add_targets(std::string_view names, Query& query) const;

    const Source* source_;
    const NodeFinder* finder_;
    std::optional<Table> table_;
    Rows rows_;
    std::shared_ptr<const Layout> layout_;
    LinkId read_ = 0;
};

}  // namespace paretopath::io
