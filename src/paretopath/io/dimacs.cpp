// The DIMACS shortest-path format, with any number of costs on an `a` line.
#include <algorithm>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"
#include "paretopath/graph/ways.h"
#include "paretopath/io/formats.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/limits.h"
#include "paretopath/io/written_cells.h"

namespace paretopath::io {
namespace {

struct Size {
    std::uint64_t nodes, arcs;
};

bool recognise_dimacs(const Source& source) {
    std::string_view line = first_content(source, "cC#");
    return same_word(take_word(line), "p") && same_word(take_word(line), "sp");
}

Size read_problem_line(Lines& lines, const Source& source) {
    if (!lines.next_content("cC#") || !recognise_dimacs(source)) lines.fail("expected 'p sp NODES ARCS'");
    const auto words = split(lines.text().substr(0, 200), " \t");
    const auto nodes = words.size() >= 4 ? parse_count(words[2]) : std::nullopt;
    const auto arcs = words.size() >= 4 ? parse_count(words[3]) : std::nullopt;
    if (!nodes || !arcs) lines.fail("expected 'p sp NODES ARCS', not {}", quote(lines.text()));
    if (*nodes > kMaxNodes || *arcs > kMaxLinks)
        lines.fail("{} nodes and {} arcs are past the limit of {}", *nodes, *arcs, kMaxNodes);
    if (*nodes > 2 * *arcs + kMaxIsolatedNodes)
        lines.fail("{} nodes for {} arcs: more than {} would be isolated", *nodes, *arcs, kMaxIsolatedNodes);
    return {*nodes, *arcs};
}

Graph read_dimacs(const Source& source, const ReadSettings& /*settings*/) {
    Lines lines(source);
    const Size size = read_problem_line(lines, source);
    GraphBuilder builder(source.name);
    builder.set_directed(true);
    builder.reserve_links(std::min<std::size_t>(size.arcs, source.text.size() / 6));  // the header may be wrong
    bool zero_seen = false;
    bool last_seen = false;
    const auto take_node = [&](std::string_view& rest) {
        const std::string_view word = take_word(rest);
        const std::uint64_t id = parse_count(word).value_or(kNone);
        if (id > size.nodes) lines.fail("{} is not one of the {} nodes", quote(word), size.nodes);
        zero_seen |= id == 0;
        last_seen |= id == size.nodes;
        if (zero_seen && last_seen)
            lines.fail("the ids run from 0 to {0}, but the header states {0} nodes", size.nodes);
        return static_cast<NodeId>(id);
    };
    std::size_t costs = 0;
    while (lines.next_content("cC#")) {
        std::string_view rest = lines.text();
        if (const auto mark = take_word(rest); mark != "a" && mark != "A")
            lines.fail("expected 'a FROM TO COST', not {}", quote(lines.text()));
        builder.at_line(lines.number());
        const NodeId tail = take_node(rest);
        builder.link(tail, take_node(rest));
        std::size_t given = 0;
        for (auto word = take_word(rest); !word.empty(); word = take_word(rest), ++given) {
            if (builder.link_count() == 1) costs = builder.column(fmt::format("c{}", given + 1)) + 1;
            if (given < costs) builder.cell(given, word);
        }
        if (given != costs) lines.fail("{} costs, but the first arc has {}", given, costs);
    }
    if (builder.link_count() != size.arcs)
        lines.fail("the header states {} arcs, but the file has {}", size.arcs, builder.link_count());
    builder.number_nodes(zero_seen ? 0 : 1, static_cast<NodeId>(size.nodes));
    return builder.finish();
}

void join_by_position(Graph& graph, const Graph& more) {
    if (more.nodes.count != graph.nodes.count || more.link_count() != graph.link_count()) {
        fail("{}: {} nodes and {} arcs, but {} has {} and {}: they are different graphs", more.file, more.nodes.count,
             more.link_count(), graph.file, graph.nodes.count, graph.link_count());
    }
    const auto ends = [](const Graph& g, LinkId link) {
        return std::pair(g.nodes.first_number + g.tail[link], g.nodes.first_number + g.head[link]);
    };
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        if (ends(graph, link) == ends(more, link)) continue;
        fail_at(more.file, more.columns.empty() ? 0 : more.columns[0].lines[link],
                "arc {} runs from {} to {}, but not in {}: they are different graphs", link, ends(more, link).first,
                ends(more, link).second, graph.file);
    }
    for (Column column : more.columns) {
        column.name = fmt::format("c{}", graph.columns.size() + 1);
        graph.columns.push_back(std::move(column));
    }
}

Losses write_dimacs(const Graph& given, OutputFile& file) {
    Losses lost = losses(given, "DIMACS", {.names = false});
    const Graph graph = given.ways.empty() ? given : as_arcs(given);
    if (!given.ways.empty())
        lost.emplace_back("DIMACS is directed: each open way of a link becomes an arc with its values");
    std::vector<const Column*> columns;
    std::vector<std::string> renamed;
    for (const Column& column : graph.columns) {
        if (std::ranges::find(column.values, Column::kNoNumber) != column.values.end()) {
            lost.push_back(fmt::format("DIMACS does not hold text or gaps: column {} is left out", quote(column.name)));
            continue;
        }
        columns.push_back(&column);
        if (const std::string name = fmt::format("c{}", columns.size()); name != column.name)
            renamed.push_back(fmt::format("{} is {}", quote(column.name), name));
    }
    if (!renamed.empty()) lost.push_back("DIMACS does not hold column names: " + join(renamed, ", "));
    if (!graph.directed) lost.emplace_back("DIMACS is directed: link i becomes the arcs 2i and 2i + 1");

    // Ids from 0 are recognised by node 0, so they need an arc there.
    const auto uses_zero = [](const Array<NodeId>& ends) { return std::ranges::find(ends, 0U) != ends.end(); };
    const bool from_zero = graph.nodes.names.empty() && graph.nodes.first_number == 0;
    const std::int64_t first = from_zero && (uses_zero(graph.tail) || uses_zero(graph.head)) ? 0 : 1;
    if (from_zero && first == 1) lost.emplace_back("node 0 has no link, so the ids move up by one");
    std::string out = renamed.empty() ? "" : fmt::format("c {}\n", join(renamed, ", "));
    out += fmt::format("p sp {} {}\n", graph.nodes.count, std::uint64_t{graph.link_count()} * (graph.directed ? 1 : 2));
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        for (int back = 0; back < (graph.directed ? 1 : 2); ++back) {
            append_decimal(out += "a ", first + (back == 0 ? graph.tail : graph.head)[link], 0);
            append_decimal(out += ' ', first + (back == 0 ? graph.head : graph.tail)[link], 0);
            for (const Column* column : columns) append_number(out += ' ', *column, link);
            drain(out += '\n', file);
        }
    }
    drain(out, file, true);
    return lost;
}

}  // namespace

const Format kDimacs{"dimacs", recognise_dimacs, read_dimacs, join_by_position, ".gr .dimacs", write_dimacs};

}  // namespace paretopath::io
