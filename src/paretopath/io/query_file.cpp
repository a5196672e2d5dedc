#include "paretopath/io/query_file.h"

#include <algorithm>

#include "paretopath/base/text.h"

namespace paretopath::io {
namespace {

// Names may hold any delimiter, so the graph decides: the first one under which the first query's cells are nodes.
char delimiter_for(const Source& source, const NodeFinder& finder) {
    for (const char delimiter : std::string_view(" \t,;|")) {
        Rows rows(source, delimiter);
        rows.tolerate_quotes(true);
        if (rows.next_content() &&
            std::ranges::all_of(rows.cells(), [&](std::string_view name) { return finder.find(name).has_value(); })) {
            return delimiter;
        }
    }
    return guess_delimiter(source);
}

}  // namespace

QueryReader::QueryReader(const Source& source, const NodeFinder& finder)
    : source_(&source),
      finder_(&finder),
      table_(Table::find(source,
                         [&](Cells cells) {
                             // Nodes named u and v make a query, not a header.
                             const auto ends = find_ends(cells);
                             return ends ? !finder.find(cells[ends->first]) || !finder.find(cells[ends->second])
                                         : cells.size() == 1 && same_word(cells[0], "source");
                         })),
      rows_(source, table_ ? ' ' : delimiter_for(source, finder)) {
    if (!table_) return;
    const Cells header = table_->row().cells();
    const auto ends = find_ends(header);
    if (!ends) return;
    source_cell_ = ends->first;
    for (std::size_t i = 0; i < header.size(); ++i) {  // target, target2, ...
        if (lower(header[i]).starts_with(lower(header[ends->second])) &&
            (i == ends->second || is_digit(header[i].back()) || header[i] == header[ends->second])) {
            target_cells_.push_back(i);
        }
    }
}

std::string QueryReader::where() const { return fmt::format("{}, line {}", source_->name, row().line()); }

NodeId QueryReader::node(std::string_view name) const {
    if (const auto found = finder_->find(name)) return *found;
    if (name.empty()) row().fail("a node is missing");
    const Cells cells = row().cells();
    for (std::size_t i = 1; !table_ && i < cells.size(); ++i) {
        const std::string both = fmt::format("{} {}", cells[i - 1], cells[i]);
        if (finder_->find(both)) row().fail("no node {}; put {} in double quotes", quote(name), quote(both));
    }
    return (*finder_)(name, where());
}

bool QueryReader::next(Query& query) {
    if (!(table_ ? table_->next() : rows_.next_content())) return false;
    query.source = node(row().cell(source_cell_));
    query.targets.clear();
    if (!table_) {
        for (const std::string_view name : rows_.cells().subspan(1)) query.targets.push_back(node(name));
    }
    for (const std::size_t cell : target_cells_) {
        const std::string_view names = row().cell(cell);
        if (const auto whole = finder_->find(names)) {
            query.targets.push_back(*whole);
        } else if (const auto pieces = split(names, " ;|"); !pieces.empty() && !finder_->find(pieces[0])) {
            node(names);  // throws, with the names nearest to the whole cell
        } else {
            for (const std::string& name : pieces) query.targets.push_back(node(name));
        }
    }
    return true;
}

}  // namespace paretopath::io
