// Repetita's topologies: "NODES n" and "EDGES m", each with a line of captions and its rows. An edge is an arc.
#include <algorithm>

#include "paretopath/base/text.h"
#include "paretopath/io/counts.h"
#include "paretopath/io/directions.h"
#include "paretopath/io/graph_builder.h"

namespace paretopath::io {
namespace {

std::optional<std::uint64_t> section_size(std::string_view line, std::string_view section) {
    return same_word(take_word(line), section) ? parse_count(trim(line)) : std::nullopt;
}

bool recognise_repetita(const Source& source) {
    Lines lines(source);
    return lines.next_content("#") && section_size(lines.text(), "NODES") && lines.next_content("#") &&
           same_word(lines.text().substr(0, 5), "label");
}

// What stands before the two coordinates.
std::string_view repetita_label(std::string_view line) {
    for (int i = 0; i < 2; ++i) line = trim(line.substr(0, line.find_last_of(" \t")));
    return line;
}

Graph read_repetita(const Source& source, const ReadSettings& settings) {
    Lines lines(source);
    const auto nodes = section_size(lines.next_content("#") ? lines.text() : "", "NODES");
    if (!nodes || !lines.next_content("#")) lines.fail("expected 'NODES n' and a line of captions");
    GraphBuilder builder(source.name);
    std::optional<std::uint64_t> arcs;
    while (lines.next_content("") && !(arcs = section_size(lines.text(), "EDGES")))
        builder.label(builder.declare(std::to_string(builder.node_count())), repetita_label(lines.text()));
    if (!arcs || !lines.next_content("#")) lines.fail("no 'EDGES m' with a line of captions; is the file cut off?");
    if (builder.node_count() != *nodes)
        lines.fail("the header states {} nodes, but the file has {}", *nodes, builder.node_count());

    const auto captions = split(lines.text(), " \t");
    if (captions.size() < 3 || !same_word(captions[1], "src") || !same_word(captions[2], "dest"))
        lines.fail("expected 'label src dest ...', not {}", quote(lines.text()));
    std::vector<std::size_t> columns{builder.column(captions[0])};
    for (std::size_t i = 3; i < captions.size(); ++i) columns.push_back(builder.column(captions[i]));
    while (lines.next_content("#")) {
        builder.at_line(lines.number());
        std::string_view rest = lines.text();
        if (word_count(rest) != captions.size())
            lines.fail("{} fields where {} are due; is the file cut off?", word_count(rest), captions.size());
        const std::string_view label = take_word(rest);
        const NodeId tail = numbered_node(lines, take_word(rest), 0, *nodes);
        builder.link(tail, numbered_node(lines, take_word(rest), 0, *nodes));
        for (std::size_t i = 0; i < columns.size(); ++i) builder.cell(columns[i], i == 0 ? label : take_word(rest));
    }
    require_link_count(lines, *arcs, builder.link_count());
    builder.set_directed(true);
    if (std::ranges::count(captions, "bw") > 0) builder.note("as a criterion, write 'bw:min'; 'bw' alone adds up");
    Graph graph = builder.finish();
    note_directions(graph, settings, "as Repetita gives a row to each way");
    return graph;
}

}  // namespace

const Format kRepetita{"repetita", recognise_repetita, read_repetita};

}  // namespace paretopath::io
