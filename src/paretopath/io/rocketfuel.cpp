// Rocketfuel's router maps (.cch) and its inferred weights and latencies (.intra).
// Both list a link from each end; it is one link, numbered by its first appearance.
#include <unordered_map>
#include <unordered_set>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"
#include "paretopath/graph/node_finder.h"
#include "paretopath/io/formats.h"
#include "paretopath/io/graph_builder.h"

namespace paretopath::io {
namespace {

std::uint64_t pair_key(NodeId a, NodeId b) { return std::uint64_t{std::min(a, b)} << 32 | std::max(a, b); }

bool recognise_map(const Source& source) {
    std::string_view line = first_content(source, "#-");
    return parse_count(take_word(line)) && take_word(line).starts_with('@') && contains(line, "->");
}

Graph read_map(const Source& source, const ReadSettings& /*settings*/) {
    GraphBuilder builder(source.name);
    std::unordered_set<std::uint64_t> seen;
    for (Lines lines(source); lines.next_content("#-");) {
        builder.at_line(lines.number());
        std::string_view rest = lines.text();
        const std::string_view id = take_word(rest);
        const std::string_view place = take_word(rest);
        const std::size_t arrow = rest.find("->");
        if (!parse_count(id) || arrow == std::string_view::npos || !contains(rest.substr(arrow), "=")) {
            lines.fail("expected 'ID @PLACE ... -> <NEIGHBOUR> ... =NAME'; is the file cut off?");
        }
        const NodeId router = builder.declare(id);
        if (place.size() > 2) builder.label(router, place.substr(1));
        rest.remove_prefix(arrow + 2);
        for (auto word = take_word(rest); !word.starts_with('=') && !word.empty(); word = take_word(rest)) {
            if (word.starts_with('{')) continue;  // outside the network
            if (!word.starts_with('<') || !word.ends_with('>') || !parse_count(word.substr(1, word.size() - 2))) {
                lines.fail("{} is not a neighbour such as <12>", quote(word));
            }
            const NodeId neighbour = builder.node(word.substr(1, word.size() - 2));
            if (seen.insert(pair_key(router, neighbour)).second) builder.link(router, neighbour);
        }
    }
    return builder.finish();
}

bool recognise_weights(const Source& source) {
    const auto words = split(first_content(source, "#").substr(0, 1000), " \t");
    if (words.size() != 3 || !parse_decimal(words[2])) return false;
    return contains(lower(source.name), ".intra") || (contains(words[0], ",+") && is_digit(words[0].back()));
}

Graph read_weights(const Source& source, const ReadSettings& /*settings*/) {
    GraphBuilder builder(source.name);
    // Only the file's name tells latencies from weights.
    builder.column(contains(lower(std::filesystem::path(source.name).filename().string()), "latenc") ? "delay"
                                                                                                     : "weight");
    std::unordered_map<std::uint64_t, std::string_view> seen;
    for (Lines lines(source); lines.next_content("#");) {
        builder.at_line(lines.number());
        std::string_view rest = lines.text();
        const auto from = take_word(rest);
        const auto to = take_word(rest);
        const auto value = take_word(rest);
        if (value.empty() || !trim(rest).empty())
            lines.fail("expected 'ROUTER ROUTER VALUE', not {}", quote(lines.text()));
        const NodeId tail = builder.node(from);
        const NodeId head = builder.node(to);
        const auto [earlier, fresh] = seen.try_emplace(pair_key(tail, head), value);
        const auto number = [](std::string_view text) {
            return parse_decimal(text).value_or(Decimal{-1}).approximate();
        };
        if (fresh) {
            builder.link(tail, head);
            builder.cell(0, value);
        } else if (number(earlier->second) != number(value)) {
            lines.fail(
                "the value is {}, but {} from the other end; read one-way links with --format edge-list --directed",
                quote(value), quote(earlier->second));
        }
    }
    return builder.finish();
}

void join_by_ends(Graph& graph, const Graph& more) {
    std::unordered_map<std::uint64_t, LinkId> link_of;
    for (LinkId link = 0; link < graph.link_count(); ++link)
        link_of[pair_key(graph.tail[link], graph.head[link])] = link;
    const NodeFinder finder(graph);
    const auto same_node = [&](NodeId node) { return finder.find(more.nodes.name(node)).value_or(kNone); };
    Column column = more.columns.front();
    std::vector<LinkId> order(graph.link_count());
    for (LinkId link = 0; link < more.link_count(); ++link) {
        const auto found = link_of.find(pair_key(same_node(more.tail[link]), same_node(more.head[link])));
        if (found == link_of.end())
            fail_at(more.file, column.lines[link], "{} lacks this link: they are different graphs", graph.file);
        order[found->second] = link;
    }
    if (more.link_count() != graph.link_count()) {
        fail("{}: {} links, but {} has {}: they are different graphs", more.file, more.link_count(), graph.file,
             graph.link_count());
    }
    column = column.with_rows(order);
    if (graph.find_column(column.name) != nullptr) column.name += std::to_string(graph.columns.size() + 1);
    graph.columns.push_back(std::move(column));
}

}  // namespace

const Format kRocketfuelMap{"cch", recognise_map, read_map};
const Format kRocketfuelWeights{"intra", recognise_weights, read_weights, join_by_ends};

}  // namespace paretopath::io
