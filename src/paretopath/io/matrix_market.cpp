// Matrix Market's coordinate form: an entry is a link from its row to its column.
#include "paretopath/base/text.h"
#include "paretopath/io/counts.h"
#include "paretopath/io/directions.h"
#include "paretopath/io/graph_builder.h"

namespace paretopath::io {
namespace {

std::vector<std::string> banner_words(std::string_view line) { return split(lower(line.substr(0, 200)), " \t%"); }

bool recognise_matrix_market(const Source& source) {
    const std::string_view line = first_content(source, "#");
    const auto words = line.starts_with('%') ? banner_words(line) : std::vector<std::string>{};
    if (words.empty() || !words[0].starts_with("matrixmarket")) return false;
    // With its size line commented out, a symmetric pattern is a plain edge list.
    const bool is_plain = words.size() == 5 && words[3] == "pattern" && words[4] == "symmetric";
    return !is_plain || word_count(first_content(source, "%#")) != 2;
}

Graph read_matrix_market(const Source& source, const ReadSettings& settings) {
    Lines lines(source);
    lines.next_content("#");
    const auto banner = banner_words(lines.text());
    if (banner.size() < 5 || banner[0] != "matrixmarket")
        lines.fail("expected '%%MatrixMarket matrix coordinate FIELD SYMMETRY'");
    if (banner[2] != "coordinate")
        lines.fail("a dense Matrix Market array does not say which entries are links; save it in coordinate form");
    if (banner[3] == "complex" || (banner[4] != "general" && banner[4] != "symmetric"))
        lines.fail("a matrix that is {} has no lengths of links", printable(banner[banner[3] == "complex" ? 3 : 4]));
    const auto size = lines.next_content("%#") ? counts_on(lines.text(), 3) : std::vector<std::uint64_t>{};
    if (size.size() != 3) lines.fail("expected 'ROWS COLUMNS ENTRIES', not {}", quote(lines.text()));
    if (size[0] != size[1]) lines.fail("a matrix of {} rows and {} columns is not that of a graph", size[0], size[1]);
    require_sane_size(lines, size[0], size[2]);

    GraphBuilder builder(source.name);
    builder.set_directed(banner[4] == "general");
    const bool has_values = banner[3] != "pattern";
    if (has_values) builder.column("c1");
    while (lines.next_content("%#")) {
        builder.at_line(lines.number());
        std::string_view rest = lines.text();
        const NodeId row = numbered_node(lines, take_word(rest), 1, size[0]);
        builder.link(row, numbered_node(lines, take_word(rest), 1, size[0]));
        if (word_count(rest) != (has_values ? 1 : 0))
            lines.fail("expected 'ROW COLUMN{}', not {}", has_values ? " VALUE" : "", quote(lines.text()));
        if (has_values) builder.cell(0, take_word(rest));
    }
    require_link_count(lines, size[2], builder.link_count());
    builder.number_nodes(1, static_cast<NodeId>(size[0]));
    Graph graph = builder.finish();
    note_directions(graph, settings, "from row to column, as the matrix is 'general'");
    return graph;
}

}  // namespace

const Format kMatrixMarket{"matrix-market", recognise_matrix_market, read_matrix_market};

}  // namespace paretopath::io
