// BRITE topologies, from its Java and its C++ generator.
#include <algorithm>
#include <array>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"
#include "paretopath/graph/ways.h"
#include "paretopath/io/directions.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/written_cells.h"

namespace paretopath::io {
namespace {

constexpr std::array<std::string_view, 3> kColumns{"length", "delay", "bandwidth"};

bool opens(std::string_view line, std::string_view word) { return same_word(line.substr(0, word.size()), word); }

bool recognise_brite(const Source& source) { return opens(first_content(source, "#"), "Topology:"); }

std::vector<std::uint64_t> counts_in(const Lines& lines, std::size_t expected) {
    std::vector<std::uint64_t> counts;
    for (const std::string& word : split(lines.text().substr(0, 200), " \t():,")) {
        if (const auto count = parse_count(word)) counts.push_back(*count);
    }
    if (counts.size() != expected) lines.fail("cannot read the counts in {}", quote(lines.text()));
    return counts;
}

void read_node(const Lines& lines, GraphBuilder& builder) {
    std::string_view rest = lines.text();
    const auto id = take_word(rest);
    const auto x = take_word(rest);
    const auto y = take_word(rest);
    if (!parse_count(id) || !parse_decimal(x) || !parse_decimal(y))
        lines.fail("expected 'ID X Y ...', not {}", quote(lines.text()));
    builder.place(builder.declare(id), x, y);
}

// Returns whether the edge is directed.
bool read_edge(const Lines& lines, GraphBuilder& builder) {
    std::string_view rest = lines.text();
    std::array<std::string_view, 10> fields;
    for (auto& field : fields) field = take_word(rest);
    if (fields[8].empty()) lines.fail("an edge has at least 9 fields; is the file cut off?");
    const NodeId tail = builder.node(fields[1]);
    builder.link(tail, builder.node(fields[2]));
    for (std::size_t c = 0; c < kColumns.size(); ++c) {
        const std::string_view value = fields[3 + c];
        if (!parse_decimal(value)) lines.fail("column '{}': {} is not a number", kColumns[c], quote(value));
        builder.cell(c, value);
    }
    return same_word(fields[9], "D");
}

Graph read_brite(const Source& source, const ReadSettings& settings) {
    Lines lines(source);
    if (!lines.next_content("#") || !recognise_brite(source)) lines.fail("expected 'Topology: ( N Nodes, M Edges )'");
    const auto stated = counts_in(lines, 2);
    GraphBuilder builder(source.name);
    for (const std::string_view name : kColumns) builder.column(name);
    enum { models, nodes, edges } section = models;
    while (lines.next_content("#")) {
        builder.at_line(lines.number());
        if (const bool of_nodes = opens(lines.text(), "Nodes"); of_nodes || opens(lines.text(), "Edges")) {
            section = of_nodes ? nodes : edges;
            if (counts_in(lines, 1)[0] != stated[of_nodes ? 0 : 1])
                lines.fail("this count disagrees with the first line");
        } else if (section == nodes) {
            read_node(lines, builder);
        } else if (section == edges) {
            builder.ways(read_edge(lines, builder) ? kOnward : kBothWays);
        }
    }
    builder.require_declared();
    if (builder.node_count() != stated[0] || builder.link_count() != stated[1]) {
        lines.fail("the header states {} nodes and {} edges, but the file has {} and {}", stated[0], stated[1],
                   builder.node_count(), builder.link_count());
    }
    Graph graph = builder.finish();
    if (!graph.ways.empty()) note_directions(graph, settings, "as their mark D says");
    return graph;
}

Losses write_brite(const Graph& given, OutputFile& file) {
    const bool split_up = count_links(given, kBack) + count_links(given, kClosed) > 0;
    const Graph graph = split_up ? as_arcs(given) : given;
    const Nodes& nodes = graph.nodes;
    bool numeric_names = true;
    for (NodeId node = 0; node < nodes.names.size(); ++node)
        numeric_names = numeric_names && parse_count(nodes.names[node]);
    const auto id = [&](NodeId node) { return numeric_names ? nodes.name(node) : std::to_string(node); };

    Losses lost = losses(given, "BRITE", {.names = numeric_names, .places = true});
    if (split_up) lost.emplace_back("BRITE has no closed or backward links: each open way of a link becomes an arc");
    if (nodes.geographic) lost.emplace_back("BRITE's coordinates are planar: longitude and latitude become x and y");
    std::array<const Column*, kColumns.size()> columns{};
    for (std::size_t c = 0; c < kColumns.size(); ++c) {
        columns[c] = graph.find_column(kColumns[c]);
        if (columns[c] == nullptr ||
            std::ranges::find(columns[c]->values, Column::kNoNumber) != columns[c]->values.end()) {
            lost.push_back(fmt::format("BRITE needs a {} on every link: -1 stands where there is none", kColumns[c]));
        }
    }
    const Column* as_links = graph.find_column("as_link");
    for (const Column& column : graph.columns) {
        if (&column != as_links && std::ranges::find(columns, &column) == columns.end())
            lost.push_back(fmt::format("BRITE does not hold column {}", quote(column.name)));
    }

    std::vector<std::uint32_t> in(nodes.count);
    std::vector<std::uint32_t> out_of(nodes.count);
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        ++out_of[graph.tail[link]];
        ++in[graph.head[link]];
    }
    std::string out = fmt::format("Topology: ( {0} Nodes, {1} Edges )\nModel (0 - paretopath)\n\nNodes: ( {0} )\n",
                                  nodes.count, graph.link_count());
    for (NodeId node = 0; node < nodes.count; ++node) {
        if (!graph.directed) in[node] = out_of[node] += in[node];
        const bool placed = nodes.placed(node);
        out += fmt::format("{}\t{}\t{}\t{}\t{}\t-1\tRT_NODE\n", id(node), placed ? nodes.x[node] : 0,
                           placed ? nodes.y[node] : 0, in[node], out_of[node]);
        drain(out, file);
    }
    out += fmt::format("\nEdges: ( {} )\n", graph.link_count());
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        out += fmt::format("{}\t{}\t{}", link, id(graph.tail[link]), id(graph.head[link]));
        for (const Column* column : columns) {
            const bool known = column != nullptr && column->values[link] != Column::kNoNumber;
            out += known ? "\t" : "\t-1";
            if (known) append_number(out, *column, link);
        }
        out += as_links != nullptr && as_links->values[link] > 0 ? "\t-1\t-1\tE_AS" : "\t-1\t-1\tE_RT";
        drain(out += graph.ways_of(link) == kOnward ? "\tD\n" : "\tU\n", file);
    }
    drain(out, file, true);
    return lost;
}

}  // namespace

const Format kBrite{"brite", recognise_brite, read_brite, nullptr, ".brite", write_brite};

}  // namespace paretopath::io
