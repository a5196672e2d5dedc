// KONECT's out.* files: an edge list under "% asym posweighted" and, often, "% LINKS NODES NODES".
#include "paretopath/base/text.h"
#include "paretopath/io/counts.h"
#include "paretopath/io/directions.h"
#include "paretopath/io/edge_list.h"
#include "paretopath/io/node_names.h"

namespace paretopath::io {
namespace {

// The kinds of the network and of its weights; empty if the line does not give them.
std::vector<std::string> konect_kinds(std::string_view line) {
    auto words = split(lower(line.substr(0, 200)), " \t%");
    const bool known = !words.empty() && (words[0] == "sym" || words[0] == "asym" || words[0] == "bip");
    if (!line.starts_with('%') || !known || words.size() > 3) words.clear();
    return words;
}

Graph read_konect(const Source& source, const ReadSettings& settings) {
    Lines lines(source);
    lines.next_content("#");
    const auto kinds = konect_kinds(lines.text());
    if (kinds.empty()) lines.fail("expected '% sym', '% asym' or '% bip', not {}", quote(lines.text()));
    const std::string weights = kinds.size() > 1 ? kinds[1] : "";
    if (weights == "dynamic") lines.fail("a dynamic network lists when links come and go, and is no single graph");
    const bool has_counts = lines.next_content("") && lines.text().starts_with('%');
    const auto counts = counts_on(has_counts ? lines.text().substr(1) : "", 3);

    Rows rows(source, ' ');
    Graph graph = read_link_rows(source, rows, settings, {}, kinds[0] == "bip");
    // In a "positive" network a row may stand for several links.
    if (!counts.empty() && weights != "positive") require_link_count(lines, counts[0], graph.link_count());
    if (kinds[0] == "bip") {
        graph.notes.push_back(source.name + ": the network is bipartite, so its nodes are L1, L2, ... and R1, R2, ...");
    } else if (counts.size() > 1) {
        add_unlinked_nodes(graph, counts[1]);
    }
    graph.directed = kinds[0] == "asym";
    note_directions(graph, settings, "as 'asym' in the first line says");
    return graph;
}

}  // namespace

const Format kKonect{"konect", [](const Source& source) { return !konect_kinds(first_content(source, "#")).empty(); },
                     read_konect};

}  // namespace paretopath::io
