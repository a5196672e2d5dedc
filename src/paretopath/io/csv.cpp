// A table of links with a header.
#include <algorithm>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"
#include "paretopath/io/directions.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/node_names.h"
#include "paretopath/io/odd_rows.h"
#include "paretopath/io/written_cells.h"

namespace paretopath::io {
namespace {

std::optional<EndCells> chosen_ends(Cells header, const ReadSettings& settings) {
    return find_ends(header, settings.source_column, settings.target_column);
}

Table find_link_table(const Source& source, const ReadSettings& settings) {
    auto table = Table::find(source, [&](Cells cells) { return chosen_ends(cells, settings).has_value(); });
    if (table) return std::move(*table);
    if (settings.source_column.empty() && settings.target_column.empty()) {
        fail(
            "{}: no header row with the columns source and target (or from/to, src/dst, u/v); --source-column and "
            "--target-column name others",
            source.name);
    }
    const auto shown = [](std::string_view name, const char* usual) { return name.empty() ? usual : quote(name); };
    fail("{}: no header row with the two columns {} and {}; the first row is {}", source.name,
         shown(settings.source_column, "source"), shown(settings.target_column, "target"),
         quote(first_content(source, "#%")));
}

void note_other_ends(GraphBuilder& builder, Cells header, EndCells ends) {
    std::vector<std::string_view> others(header.begin(), header.end());
    others[ends.first] = others[ends.second] = "";
    const auto rival = find_ends(others);
    const auto twin = find_cell(others, {header[ends.first], header[ends.second]});
    if (!rival && !twin) return;
    builder.note(
        fmt::format("the ends are read from {} and {}, not from {}; --source-column and --target-column choose",
                    quote(header[ends.first]), quote(header[ends.second]),
                    rival ? quote(header[rival->first]) + " and " + quote(header[rival->second])
                          : quote(header[twin.value_or(0)])));
}

EndColumns kind_of_ends(std::string_view from) {
    if (same_word(from, "u")) return EndColumns::u_and_v;
    return same_word(from, "from_node_id") || same_word(from, "from node id") ? EndColumns::gmns : EndColumns::other;
}

// Makes the columns, and returns the cell of each.
std::vector<std::size_t> make_columns(const Rows& heading, EndCells ends, const Rows* units, GraphBuilder& builder) {
    const Cells header = heading.cells();
    std::vector<std::size_t> kept;
    for (std::size_t i = 0; i < header.size(); ++i) {
        if (header[i].empty()) continue;  // an index or a spacer
        if (std::ranges::count(header, header[i]) > 1) heading.fail("two columns are named {}", quote(header[i]));
        if (i == ends.first || i == ends.second) continue;
        const std::string_view unit = units != nullptr ? without_brackets(units->cell(i)) : "";
        const bool named = unit.empty() || unit == "-" || without_unit(header[i]) != header[i];
        const std::string name = named ? std::string(header[i]) : fmt::format("{} ({})", header[i], unit);
        if (builder.column(name) != kept.size()) heading.fail("two columns are named {}", quote(name));
        kept.push_back(i);
    }
    return kept;
}

// A row that lacks an end is refused, unless it is the last and has the totals.
void require_totals(Table& table, EndCells ends, const Graph& graph, std::span<const std::size_t> kept) {
    const Rows& row = table.row();
    const std::size_t line = row.line();
    const std::string& lacking = table.header()[row.cell(ends.first).empty() ? ends.first : ends.second];
    bool totals = std::ranges::any_of(row.cells(), says_total);
    for (std::size_t c = 0; c < kept.size() && row.cell(ends.first) == row.cell(ends.second); ++c)
        totals = totals || is_sum_of(graph.columns[c], graph.link_count(), row.cell(kept[c]));
    if (!totals || table.next()) fail_at(graph.file, line, "column {}: the node is missing", quote(lacking));
}

Source lines_before(Source source, std::size_t line) {
    Lines lines(source);
    while (lines.number() < line && lines.next()) {
    }
    source.text = {source.text.data(), lines.text().data()};
    return source;
}

Graph read_headerless(const Source& source, const ReadSettings& settings, std::size_t line) {
    Graph graph = kEdgeList.read(source, settings);
    graph.notes.push_back(
        fmt::format("{}, line {}: read as a link, not as a header; --format csv makes it one", source.name, line));
    return graph;
}

Graph read_table(const Source& source, const ReadSettings& settings, bool may_end_in_totals) {
    Table table = find_link_table(source, settings);
    const Rows& row = table.row();
    const Rows heading = row;
    const std::vector<std::string>& header = table.header();
    const EndCells ends = chosen_ends(row.cells(), settings).value_or(EndCells{});
    const bool ends_given = !settings.source_column.empty() || !settings.target_column.empty();
    const auto is_headerless = [&] {
        return !ends_given && !settings.format_given && header_is_a_link(source, heading, ends);
    };
    if (header.size() > 2 && is_headerless()) return read_headerless(source, settings, heading.line());

    GraphBuilder builder(source.name);
    builder.at_line(heading.line());
    if (!ends_given) note_other_ends(builder, row.cells(), ends);
    if (!ends_given && !settings.format_given && header.size() == 3 && header[0].size() == 1 &&
        parse_decimal(header[2]))
        builder.note(fmt::format("line {} is read as a header; --format edge-list makes it a link", heading.line()));
    bool more = table.next();
    const bool has_unit_row = more && is_row_of_units(row, ends);
    const std::vector<std::size_t> kept = make_columns(heading, ends, has_unit_row ? &row : nullptr, builder);
    if (has_unit_row) {
        builder.note(fmt::format("line {} is read as the columns' units, not as a link", row.line()));
        more = table.next();
    }
    for (; more && !row.cell(ends.first).empty() && !row.cell(ends.second).empty(); more = table.next()) {
        builder.at_line(row.line());
        const NodeId tail = builder.node(row.cell(ends.first));
        builder.link(tail, builder.node(row.cell(ends.second)));
        for (std::size_t column = 0; column < kept.size(); ++column) builder.cell(column, row.cell(kept[column]));
    }
    if (more && builder.link_count() == 0)
        row.fail("column {}: the node is missing",
                 quote(header[row.cell(ends.first).empty() ? ends.first : ends.second]));
    // A header of two cells is only doubted now, which spares most tables a second reading.
    if (header.size() == 2 && (builder.has_worded_node(header[0]) || builder.has_worded_node(header[1])) &&
        is_headerless())
        return read_headerless(source, settings, heading.line());

    Graph graph =
        builder.finish({.regional = true, .mark = settings.decimal_mark, .delimiter = row.delimiter(), .units = true});
    const auto totals_note = [&](std::size_t line) {
        return fmt::format("{}: line {} is read as totals, not as a link", source.name, line);
    };
    if (more) {
        graph.notes.push_back(totals_note(row.line()));
        require_totals(table, ends, graph, kept);
    } else if (may_end_in_totals && ends_in_totals(graph)) {
        const std::size_t line = graph.columns[0].lines[graph.link_count() - 1];
        graph = read_table(lines_before(source, line), settings, false);
        graph.notes.push_back(totals_note(line));
        return graph;
    }
    note_near_twins(graph);
    take_directions(graph, source, heading.line(), settings, kind_of_ends(header[ends.first]));
    return graph;
}

Graph read_csv(const Source& source, const ReadSettings& settings) { return read_table(source, settings, true); }

// Under "source,target" alone, nodes of those names would make the header a link.
bool needs_other_header(const Graph& graph) {
    for (NodeId node = 0; graph.columns.empty() && node < graph.nodes.names.size(); ++node) {
        if (graph.nodes.names[node] == "source") return true;
    }
    return false;
}

Losses write_csv(const Graph& given, OutputFile& file) {
    Losses lost = losses(given, "CSV", {.isolated_nodes = false});
    const Graph graph = given.ways.empty() ? given : with_ways_column(given, lost);
    std::string out = !graph.ways.empty()               ? ""
                      : graph.directed                  ? "# directed\n"
                      : columns_state_directions(graph) ? "# undirected\n"
                                                        : "";
    out += needs_other_header(graph) ? "from,to" : "source,target";
    for (const Column& column : graph.columns) {
        // The names of the two ends are taken.
        const bool taken = same_word(column.name, "source") || same_word(column.name, "target");
        append_csv_text(out += ',', taken ? column.name + "_" : column.name);
    }
    out += '\n';
    const std::vector<WrittenCells> cells(graph.columns.begin(), graph.columns.end());
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        append_csv_text(out, graph.nodes.name(graph.tail[link]));
        append_csv_text(out += ',', graph.nodes.name(graph.head[link]));
        for (std::size_t c = 0; c < cells.size(); ++c) {
            if (!cells[c].append_if_number(out += ',', link)) append_csv_text(out, graph.columns[c].cell(link));
        }
        drain(out += '\n', file);
    }
    drain(out, file, true);
    return lost;
}

bool recognise_csv(const Source& source) {
    return Table::find(source, [](Cells cells) { return find_ends(cells).has_value(); }).has_value();
}

}  // namespace

const Format kCsv{
    .name = "csv", .recognise = recognise_csv, .read = read_csv, .extensions = ".csv", .write = write_csv};

}  // namespace paretopath::io
