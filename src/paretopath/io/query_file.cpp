#include "paretopath/io/query_file.h"

#include <algorithm>

#include "paretopath/base/text.h"
#include "paretopath/graph/criterion.h"
#include "paretopath/io/units.h"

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

// "max_delay", "Min Bandwidth (Mb/s)"
std::optional<QueryLimit> limit_named(std::string_view header) {
    const std::string side = lower(header.substr(0, 3));
    if (header.size() < 5 || (side != "max" && side != "min") || !contains("_- ", header.substr(3, 1)))
        return std::nullopt;
    return QueryLimit{parse_measure(without_unit(header.substr(4))), side == "max"};
}

bool has_limit(Cells header) {
    return std::ranges::any_of(header, [](std::string_view cell) { return limit_named(cell).has_value(); });
}

// Beside "target": "target2" or "target_2", but not "target_2030" or "targeted".
bool is_further_target(std::string_view header, std::string_view first, std::size_t columns) {
    const auto stem = [](std::string_view name) { return name.substr(0, name.find_last_not_of("0123456789_-. ") + 1); };
    const std::string_view number = header.substr(header.find_last_not_of("0123456789") + 1);
    return same_word(stem(header), stem(first)) && parse_count(number).value_or(0) <= columns;
}

// Nodes named u and v make a query, not a header.
bool is_header(Cells cells, const NodeFinder* finder) {
    const auto ends = find_ends(cells);
    if (ends)
        return has_limit(cells) ||
               (finder != nullptr && (!finder->find(cells[ends->first]) || !finder->find(cells[ends->second])));
    return same_word(cells[0], "source") && (cells.size() == 1 ? finder != nullptr : has_limit(cells));
}

// The words of a comment above the queries, such as "# source target demand", if it has one for each cell of the first.
std::vector<std::string> header_in_comment(const Source& source, std::size_t cells) {
    std::vector<std::string> header;
    for (Lines lines(source); lines.next_content("") && contains("#%", lines.text().substr(0, 1));) {
        const auto words = split(lines.text().substr(1, 1000), " \t,;|");
        const std::vector<std::string_view> views(words.begin(), words.end());
        const bool open_ended = contains(lines.text(), "...") || contains(lower(lines.text()), "targets");
        if (words.size() == cells && !open_ended && find_ends(views) == std::pair<std::size_t, std::size_t>(0, 1))
            header = words;
    }
    return header;
}

// "p aux sp p2p COUNT" opens pairs, and "p aux sp ss COUNT" sources.
std::optional<std::uint64_t> dimacs_count(const Source& source) {
    Lines lines(source);
    if (!lines.next_content("c#")) return std::nullopt;
    const auto words = split(lines.text().substr(0, 200), " \t");
    if (words.size() < 3 || words[0] != "p" || words[1] != "aux" || words[2] != "sp") return std::nullopt;
    if (words.size() != 5 || (words[3] != "p2p" && words[3] != "ss") || !parse_count(words[4]))
        lines.fail("expected 'p aux sp p2p COUNT'");
    return parse_count(words[4]);
}

}  // namespace

std::vector<QueryLimit> query_limits_in(const Source& source) {
    std::vector<QueryLimit> limits;
    if (const auto table = Table::find(source, [](Cells cells) { return is_header(cells, nullptr); })) {
        for (const std::string& name : table->header()) {
            if (const auto limit = limit_named(name)) limits.push_back(*limit);
        }
    }
    return limits;
}

QueryReader::QueryReader(const Source& source, const Graph& graph, const NodeFinder& finder, DecimalMark mark)
    : source_(&source),
      finder_(&finder),
      table_(Table::find(source, [&](Cells cells) { return is_header(cells, &finder); })),
      rows_(source, table_ || dimacs_count(source) ? ' ' : delimiter_for(source, finder)) {
    Layout layout{.dimacs_count = table_ ? std::nullopt : dimacs_count(source), .notes = source.notes};
    if (table_) {
        use_header(table_->row().cells(), layout);
        read_bounds(graph, mark, layout);
    } else if (layout.dimacs_count) {
        layout.source = 1;
    } else if (Rows first = rows_; first.next_content() && first.cells().size() > 2) {
        const std::vector<std::string> words = header_in_comment(source, first.cells().size());
        const std::vector<std::string_view> header(words.begin(), words.end());
        if (has_limit(header)) fail("{}: a comment names a limit; take the # off to make it the header", source.name);
        if (!header.empty()) use_header(header, layout);
        if (layout.targets.size() + 1 == header.size()) layout.targets.clear();  // later lines may have more
    }
    layout_ = std::make_shared<const Layout>(std::move(layout));
}

void QueryReader::use_header(Cells header, Layout& layout) const {
    const auto ends = find_ends(header);
    layout.source = ends ? ends->first : 0;
    std::vector<std::string> unused;
    for (std::size_t i = 0; i < header.size(); ++i) {
        if (i == layout.source || header[i].empty() || limit_named(header[i])) continue;
        if (ends && (i == ends->second || is_further_target(header[i], header[ends->second], header.size()))) {
            layout.targets.push_back(i);
        } else {
            unused.push_back(quote(header[i]));
        }
    }
    if (unused.empty()) return;
    layout.notes.push_back(
        fmt::format("{}: not used: the {}column{} {}; a query's own limits go under max_NAME and min_NAME",
                    source_->name, table_ ? "" : "comment's ", unused.size() == 1 ? "" : "s", join(unused, ", ")));
}

// As whole columns, since what "1,500" means is a matter for the whole file.
void QueryReader::read_bounds(const Graph& graph, DecimalMark mark, Layout& layout) const {
    const std::vector<std::string>& header = table_->header();
    for (std::size_t i = 0; i < header.size(); ++i) {
        if (!limit_named(header[i])) continue;
        StringsBuilder cells;
        std::vector<std::uint32_t> lines;
        for (Table table = *table_; table.next();) {
            cells.push_back(table.row().cell(i));
            lines.push_back(static_cast<std::uint32_t>(table.row().line()));
        }
        layout.bounds.push_back(
            {.name = header[i], .text = cells.finish(), .file = source_->name, .lines = std::move(lines)});
    }
    parse_quantities(layout.bounds, {.regional = true, .mark = mark, .delimiter = row().delimiter()}, layout.notes);
    for (const Column& column : layout.bounds) {
        if (const auto limit = limit_named(column.name)) require_unit_of_links(column, graph, limit->measure.column);
        if (contains(column.name, "%") && lower(column.name).starts_with("min"))
            fail("{}: column {}: a lower limit is a fraction, such as 0.999, and has no %", column.file,
                 quote(column.name));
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

bool QueryReader::next_row() {
    if (table_) return table_->next();
    if (!layout_->dimacs_count) return rows_.next_content();
    while (rows_.next_content()) {
        if (rows_.cell(0) == "q" || rows_.cell(0) == "s") return true;
        if (!rows_.cell(0).starts_with('c') && rows_.cell(0) != "p")
            rows_.fail("expected 'q SOURCE TARGET', not {}", quote(rows_.cell(0)));
    }
    if (read_ != layout_->dimacs_count)
        rows_.fail("the header states {} queries, but the file has {}", *layout_->dimacs_count, read_);
    return false;
}

void QueryReader::add_targets(std::string_view names, Query& query) const {
    if (const auto whole = finder_->find(names)) return query.targets.push_back(*whole);
    const auto pieces = split(names, " ;|");
    if (!pieces.empty() && !finder_->find(pieces[0])) node(names);  // throws, with the names nearest to the whole cell
    for (const std::string& name : pieces) query.targets.push_back(node(name));
}

bool QueryReader::next(Query& query) {
    if (!next_row()) return false;
    query.source = node(row().cell(layout_->source));
    query.targets.clear();
    if (!table_ && layout_->targets.empty()) {
        for (const std::string_view name : rows_.cells().subspan(layout_->source + 1))
            query.targets.push_back(node(name));
    }
    for (const std::size_t cell : layout_->targets) add_targets(row().cell(cell), query);
    query.bounds.clear();
    for (const Column& column : layout_->bounds) {
        const bool none =
            column.cell(read_).empty() || (column.infinite(read_) && lower(column.name).starts_with("max"));
        if (!none) column.require_number(read_);
        query.bounds.push_back(none ? std::nullopt : std::optional(column.exact(read_)));
    }
    ++read_;
    return true;
}

}  // namespace paretopath::io
