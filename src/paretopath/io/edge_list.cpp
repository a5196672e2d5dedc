// Links without a header, as SNAP, CAIDA and NetworkX write them: two ends, then values.
#include "paretopath/io/edge_list.h"

#include <algorithm>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"
#include "paretopath/io/directions.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/lists.h"

namespace paretopath::io {
namespace {

// What SNAP puts in comments: "# Nodes: 4 Edges: 5" and "# FromNodeId ToNodeId Weight".
struct Preamble {
    std::optional<std::uint64_t> links;
    std::vector<std::string> columns;
    std::size_t last_line = 0;
};

Preamble read_preamble(const Source& source) {
    Preamble preamble;
    for (Lines lines(source); lines.next_content("") && (lines.text()[0] == '#' || lines.text()[0] == '%');) {
        preamble.last_line = lines.number();
        const auto words = split(lines.text().substr(1, 1000), " \t:,;|");
        const std::vector<std::string_view> cells(words.begin(), words.end());
        if (words.size() == 4 && same_word(words[0], "nodes") && same_word(words[2], "edges"))
            preamble.links = parse_count(words[3]);
        if (find_ends(cells) == std::pair<std::size_t, std::size_t>(0, 1))
            preamble.columns.assign(words.begin() + 2, words.end());
    }
    return preamble;
}

// A first row of words over a second of numbers is a header that we do not know, not a link.
void refuse_unknown_header(Rows rows) {
    if (!rows.next_content()) return;
    const std::vector<std::string> first(rows.cells().begin(), rows.cells().end());
    const Rows at_first = rows;
    if (!rows.next_content()) return;
    bool header = false;
    for (std::size_t i = 0; i < first.size(); ++i) {
        if (parse_decimal(first[i])) return;
        header = header || (parse_decimal(rows.cell(i)) &&
                            (i >= 2 || (parse_decimal(rows.cell(0)) && parse_decimal(rows.cell(1)))));
    }
    if (header) {
        at_first.fail(
            "this looks like a header, but has no columns source and target (or from/to, src/dst, u/v): {}; name them "
            "with --source-column and --target-column",
            quote(join(first, ", ")));
    }
}

// The row from its third cell on, which the delimiter has split without regard to the braces.
std::string_view dictionary_text(const Source& source, const Rows& row) {
    const std::string_view first = row.cell(2);
    const std::less<> before;
    const bool in_source =
        !before(first.data(), source.text.data()) && before(first.data(), source.text.data() + source.text.size());
    if (row.cells().size() == 3 || !in_source) return first;
    const std::string_view rest = source.text.substr(static_cast<std::size_t>(first.data() - source.text.data()));
    return trim(rest.substr(0, rest.find('\n')));
}

// NetworkX's default: {'weight': 3, 'srlg': ['duct', 'mast']}
void read_dictionary(std::string_view text, const Rows& row, GraphBuilder& builder) {
    const auto entries = text.ends_with('}') ? outer_pieces(text.substr(1, text.size() - 2), ",") : std::nullopt;
    if (!entries) row.fail("the attributes {} do not end in a brace; is the file cut off?", quote(text));
    for (const std::string_view entry : *entries) {
        if (entry.empty()) continue;
        const std::size_t key_end = entry[0] == '\'' || entry[0] == '"' ? entry.find(entry[0], 1) : 0;
        const std::size_t colon = entry.find(':', key_end);
        if (colon == std::string_view::npos) row.fail("the attribute {} has no value", quote(entry));
        builder.cell(builder.column(literal_value(trim(entry.substr(0, colon)))),
                     literal_value(trim(entry.substr(colon + 1))));
    }
}

// SNAP's headers count a link once even where it is listed from both ends, and a self-loop as one, a half or none.
bool agrees_with_header(const Graph& graph, std::uint64_t stated) {
    const std::uint64_t rows = graph.link_count();
    if (stated == rows) return true;
    std::uint64_t loops = 0;
    for (LinkId link = 0; link < rows; ++link) loops += graph.tail[link] == graph.head[link] ? 1 : 0;
    const auto is_half_of = [&](std::uint64_t ends) {
        return 2 * stated == ends || (loops > 0 && (stated == ends / 2 || stated == (ends + 1) / 2));
    };
    return is_half_of(rows) || is_half_of(rows + loops) || is_half_of(2 * rows - loops) || stated == rows - loops;
}

// "ROWS COLUMNS ENTRIES", as Matrix Market has it, reads as a self-loop whose value counts the other links.
bool opens_with_matrix_size(const Graph& graph) {
    return graph.link_count() > 2 && graph.tail[0] == graph.head[0] && graph.columns.size() == 1 &&
           graph.columns[0].cell(0) == std::to_string(graph.link_count() - 1) &&
           parse_count(graph.nodes.name(graph.tail[0])) >= graph.nodes.count;
}

Graph read_edge_list(const Source& source, const ReadSettings& settings) {
    const Preamble preamble = read_preamble(source);
    Rows row(source, guess_delimiter(source));
    refuse_unknown_header(row);
    Graph graph = read_link_rows(source, row, settings, preamble.columns);
    if (preamble.links && !agrees_with_header(graph, *preamble.links))
        row.fail("the header states {} links, but the file has {}", *preamble.links, graph.link_count());
    if (!settings.format_given && may_open_with_counts(source)) {
        graph.notes.push_back(source.name +
                              ": the first row is read as a link, though it would also count the nodes and links; "
                              "--format counted-edge-list reads it so");
    }
    if (!settings.format_given && opens_with_matrix_size(graph))
        graph.notes.push_back(
            source.name +
            ": the first row is read as a link; if it is a matrix's size, the line %%MatrixMarket is missing above it");
    take_directions(graph, source, preamble.last_line + 1, settings);
    return graph;
}

}  // namespace

Graph read_link_rows(const Source& source, Rows& row, const ReadSettings& settings, std::span<const std::string> names,
                     bool bipartite) {
    GraphBuilder builder(source.name);
    std::vector<std::size_t> columns;
    while (row.next_content()) {
        const Cells cells = row.cells();
        if (builder.link_count() == 0 && lower(cells[0]).starts_with("sep=")) continue;
        if (cells.size() < 2)
            row.fail(
                "a link needs two ends, and {} is in no known format either; a table needs the columns source and "
                "target",
                quote(cells[0]));
        builder.at_line(row.line());
        if (bipartite) [[unlikely]] {
            const NodeId tail = builder.node(fmt::format("L{}", cells[0]));
            builder.link(tail, builder.node(fmt::format("R{}", cells[1])));
        } else {
            const NodeId tail = builder.node(cells[0]);
            builder.link(tail, builder.node(cells[1]));
        }
        if (row.cell(2).starts_with('{')) {
            read_dictionary(dictionary_text(source, row), row, builder);
            continue;
        }
        if (builder.link_count() > 1 && cells.size() > columns.size() + 2) {
            row.fail("{} cells, but the first row has {}; a table needs a header with source and target", cells.size(),
                     columns.size() + 2);
        }
        for (std::size_t i = 0; i + 2 < cells.size(); ++i) {
            if (i == columns.size())
                columns.push_back(builder.column(i < names.size() ? names[i] : fmt::format("c{}", i + 1)));
            builder.cell(columns[i], cells[i + 2]);
        }
    }
    return builder.finish(
        {.regional = true, .mark = settings.decimal_mark, .delimiter = row.delimiter(), .units = true});
}

const Format kEdgeList{.name = "edge-list", .recognise = [](const Source&) { return true; }, .read = read_edge_list};

}  // namespace paretopath::io
