// A table of links with a header.
#include <algorithm>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"
#include "paretopath/io/formats.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/table.h"

namespace paretopath::io {
namespace {

// Written as the first line of a directed graph, so that it reads back as one.
constexpr std::string_view kDirectedMark = "# directed\n";

std::optional<Table> find_table(const Source& source) {
    return Table::find(source, [](Cells cells) { return find_ends(cells).has_value(); });
}

// In a table that was typed, 'Köln' and 'köln.' are likelier a slip than two places.
void note_near_twins(Graph& graph) {
    NameIndex folded;
    std::vector<NodeId> first;
    for (NodeId node = 0; node < graph.nodes.names.size(); ++node) {
        const std::string_view name = graph.nodes.names[node];
        if (parse_count(name)) continue;
        const std::size_t at = folded.intern(lower(name.substr(0, name.find_last_not_of('.') + 1)));
        if (at == first.size()) {
            first.push_back(node);
            continue;
        }
        graph.notes.push_back(
            fmt::format("{}: {} and {} are two nodes", graph.file, quote(graph.nodes.names[first[at]]), quote(name)));
        return;
    }
}

Graph read_csv(const Source& source, const ReadSettings& settings) {
    auto table = find_table(source);
    if (!table) fail("{}: no header row with the columns source and target (or from/to, src/dst, u/v)", source.name);
    const Rows& row = table->row();
    const auto [from, to] = *find_ends(row.cells());

    GraphBuilder builder(source.name);
    builder.set_directed(settings.directed || source.text.starts_with(kDirectedMark));
    builder.at_line(row.line());
    std::vector<std::size_t> kept;  // the cell of each column
    for (std::size_t i = 0; i < row.cells().size(); ++i) {
        if (row.cell(i).empty()) continue;  // an index or a spacer
        if (find_cell(row.cells(), {row.cell(i)}) != i) row.fail("two columns are named {}", quote(row.cell(i)));
        if (i == from || i == to) continue;
        builder.column(row.cell(i));
        kept.push_back(i);
    }
    while (table->next()) {
        builder.at_line(row.line());
        for (const std::size_t end : {from, to}) {
            if (row.cell(end).empty()) row.fail("column {}: the node is missing", quote(table->header()[end]));
        }
        const NodeId tail = builder.node(row.cell(from));
        builder.link(tail, builder.node(row.cell(to)));
        for (std::size_t column = 0; column < kept.size(); ++column) builder.cell(column, row.cell(kept[column]));
    }
    Graph graph = builder.finish({.regional = true, .mark = settings.decimal_mark, .delimiter = row.delimiter()});
    note_near_twins(graph);
    return graph;
}

Losses write_csv(const Graph& graph, OutputFile& file) {
    std::string out(graph.directed ? kDirectedMark : "");
    out += "source,target";
    for (const Column& column : graph.columns) {
        // The names of the two ends are taken.
        const bool taken = same_word(column.name, "source") || same_word(column.name, "target");
        append_csv_text(out += ',', taken ? column.name + "_" : column.name);
    }
    out += '\n';
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        append_csv_text(out, graph.nodes.name(graph.tail[link]));
        append_csv_text(out += ',', graph.nodes.name(graph.head[link]));
        for (const Column& column : graph.columns) {
            out += ',';
            if (column.values[link] != Column::kNoNumber && (column.text.empty() || !parse_count(column.text[link]))) {
                append_decimal(out, column.values[link], column.decimals);
            } else {
                append_csv_text(out, column.cell(link));
            }
        }
        drain(out += '\n', file);
    }
    drain(out, file, true);
    return losses(graph, "CSV", {.isolated_nodes = false});
}

}  // namespace

const Format kCsv{.name = "csv",
                  .recognise = [](const Source& source) { return find_table(source).has_value(); },
                  .read = read_csv,
                  .extensions = ".csv",
                  .write = write_csv};

}  // namespace paretopath::io
