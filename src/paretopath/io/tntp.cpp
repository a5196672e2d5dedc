// The networks of the Transportation Networks collection: <KEY> lines, captions after a ~, and an arc a row.
#include <algorithm>
#include <array>
#include <map>

#include "paretopath/base/text.h"
#include "paretopath/io/counts.h"
#include "paretopath/io/formats.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/node_names.h"

namespace paretopath::io {
namespace {

bool recognise_tntp(const Source& source) {
    return first_content(source, "~#").starts_with('<') &&
           contains(lower(source.text.substr(0, 1 << 12)), "<number of ");
}

// The captions after those of the ends, with "Free Flow Time" as free_flow_time. None if this is another comment.
std::vector<std::string> tntp_captions(std::string_view comment) {
    const bool tabbed = std::ranges::count(comment, '\t') > 2;
    std::string text = lower(comment.substr(1, 1 << 12));
    for (const std::string_view phrase : {"init node", "term node", "free flow time", "speed limit", "link type"}) {
        const std::size_t at = text.find(phrase);
        if (at != std::string::npos) text.replace(at, phrase.size(), join(split(phrase, " "), "_"));
    }
    auto captions = split(text, tabbed ? "\t;" : " \t;");
    if (!tabbed) std::erase_if(captions, [](const std::string& word) { return word.starts_with('('); });
    const auto opens_with = [&](auto... words) { return (captions[0].starts_with(words) || ...); };
    if (captions.size() < 3 || !opens_with("init", "from", "tail")) return {};
    captions.erase(captions.begin(), captions.begin() + 2);
    return captions;
}

// For a row with an empty cell, which only the tabs show.
bool take_tabbed_values(std::string_view rest, std::span<const std::size_t> columns, GraphBuilder& builder) {
    rest = rest.substr(0, rest.find_last_not_of(" \t") + 1);
    if (static_cast<std::size_t>(std::ranges::count(rest, '\t')) != columns.size()) return false;
    for (const std::size_t column : columns) {
        rest.remove_prefix(rest.find('\t') + 1);
        builder.cell(column, trim(rest.substr(0, rest.find('\t'))));
    }
    return true;
}

void bar_zones(Graph& graph, std::uint64_t first_through) {
    std::vector<NodeId> zones;
    for (NodeId node = 0; node < graph.nodes.count; ++node) {
        if (parse_count(graph.nodes.name(node)).value_or(first_through) < first_through) zones.push_back(node);
    }
    graph.nodes.no_through = std::move(zones);
}

Graph read_tntp(const Source& source, const ReadSettings& /*settings*/) {
    constexpr std::array kUsual{"capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"};
    GraphBuilder builder(source.name);
    builder.set_directed(true);
    std::map<std::string, std::uint64_t> stated;
    std::vector<std::string> captions;
    std::vector<std::size_t> columns;
    Lines lines(source);
    while (lines.next_content("#")) {
        std::string_view rest = lines.text();
        if (rest.starts_with('~')) {
            if (auto found = tntp_captions(rest); !found.empty()) captions = std::move(found);
            continue;
        }
        if (rest.starts_with('<')) {
            const auto parts = split(lower(rest.substr(0, 200)), "<>~");
            if (parts.size() < 2 || (!parts[0].starts_with("number of") && parts[0] != "first thru node")) continue;
            if (const auto count = parse_count(parts[1]))
                stated[parts[0]] = *count;
            else if (parts[1] != "-1")
                lines.fail("{} is not a whole number", quote(parts[1]));
            continue;
        }
        if (!stated.contains("number of links"))
            lines.fail("no <NUMBER OF LINKS> above; this is not a TNTP network, such as a file *_net.tntp");
        builder.at_line(lines.number());
        rest = rest.substr(0, rest.find(';'));
        const std::string_view from = take_word(rest);
        const std::string_view to = take_word(rest);
        if (!parse_count(from) || !parse_count(to)) lines.fail("expected 'FROM TO ...', not {}", quote(lines.text()));
        const NodeId tail = builder.node(from);
        builder.link(tail, builder.node(to));
        const std::size_t values = word_count(rest);
        for (std::size_t i = 0; builder.link_count() == 1 && i < values; ++i) {
            columns.push_back(builder.column(i < captions.size() ? captions[i]
                                             : i < kUsual.size() ? kUsual.at(i)
                                                                 : fmt::format("c{}", i + 1)));
        }
        if (values == columns.size()) {
            for (const std::size_t column : columns) builder.cell(column, take_word(rest));
        } else if (!take_tabbed_values(rest, columns, builder)) {
            lines.fail("{} values, but the first link has {}", values, columns.size());
        }
    }
    require_link_count(lines, stated["number of links"], builder.link_count());
    Graph graph = builder.finish();
    add_unlinked_nodes(graph, stated["number of nodes"]);
    if (stated["first thru node"] > 1) bar_zones(graph, stated["first thru node"]);
    return graph;
}

}  // namespace

const Format kTntp{"tntp", recognise_tntp, read_tntp};

}  // namespace paretopath::io
