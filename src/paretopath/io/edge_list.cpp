// Links without a header, as SNAP, CAIDA and NetworkX write them: two ends, then values.
#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"
#include "paretopath/io/formats.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/table.h"

namespace paretopath::io {
namespace {

// What SNAP puts in comments: "# Nodes: 4 Edges: 5" and "# FromNodeId ToNodeId Weight".
struct Preamble {
    std::optional<std::uint64_t> links;
    std::vector<std::string> columns;
};

Preamble read_preamble(const Source& source) {
    Preamble preamble;
    for (Lines lines(source); lines.next_content("") && (lines.text()[0] == '#' || lines.text()[0] == '%');) {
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
        at_first.fail("this looks like a header, but has no columns source and target (or from/to, src/dst, u/v): {}",
                      quote(join(first, ", ")));
    }
}

// NetworkX's default: {'weight': 3, 'delay': 0.5}
void read_dictionary(const Rows& row, GraphBuilder& builder) {
    const std::vector<std::string> words(row.cells().begin() + 2, row.cells().end());
    const std::string text = join(words, " ");
    if (!text.ends_with('}')) row.fail("the attributes {} do not end in a brace; is the file cut off?", quote(text));
    for (const std::string& entry : split(text, "{,}")) {
        if (const auto parts = split(entry, "':"); parts.size() == 2) builder.cell(builder.column(parts[0]), parts[1]);
    }
}

Graph read_edge_list(const Source& source, const ReadSettings& settings) {
    const Preamble preamble = read_preamble(source);
    Rows row(source, guess_delimiter(source));
    refuse_unknown_header(row);
    GraphBuilder builder(source.name);
    builder.set_directed(settings.directed);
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
        const NodeId tail = builder.node(cells[0]);
        builder.link(tail, builder.node(cells[1]));
        if (row.cell(2).starts_with('{')) {
            read_dictionary(row, builder);
            continue;
        }
        if (builder.link_count() > 1 && cells.size() > columns.size() + 2) {
            row.fail("{} cells, but the first row has {}; a table needs a header with source and target", cells.size(),
                     columns.size() + 2);
        }
        for (std::size_t i = 0; i + 2 < cells.size(); ++i) {
            if (i == columns.size())
                columns.push_back(
                    builder.column(i < preamble.columns.size() ? preamble.columns[i] : fmt::format("c{}", i + 1)));
            builder.cell(columns[i], cells[i + 2]);
        }
    }
    // Some undirected files count each link once and list it twice.
    if (preamble.links && builder.link_count() != *preamble.links && builder.link_count() != 2 * *preamble.links) {
        row.fail("the header states {} links, but the file has {}", *preamble.links, builder.link_count());
    }
    return builder.finish({.regional = true, .mark = settings.decimal_mark, .delimiter = row.delimiter()});
}

}  // namespace

const Format kEdgeList{.name = "edge-list", .recognise = [](const Source&) { return true; }, .read = read_edge_list};

}  // namespace paretopath::io
