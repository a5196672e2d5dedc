// GraphML, as the Topology Zoo, NetworkX, igraph and yEd write it.
#include <map>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"
#include "paretopath/graph/ways.h"
#include "paretopath/io/directions.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/written_cells.h"
#include "paretopath/io/xml.h"

namespace paretopath::io {
namespace {

struct Key {
    std::string_view name, fallback;
    bool for_edges = false;
    std::optional<std::size_t> column;  // made at first use
    bool drawing = false;               // yEd's, with the text that the user typed somewhere inside
};
using Keys = std::map<std::string_view, Key>;

Keys read_keys(pugi::xml_node root) {
    Keys keys;
    for (const pugi::xml_node key : root.children("key")) {
        const char* id = key.attribute("id").value();
        const std::string_view domain = key.attribute("for").as_string("all");
        keys[id] = {key.attribute("attr.name").as_string(id),
                    trim(key.child_value("default")),
                    domain == "edge" || domain == "all",
                    {},
                    std::string_view(key.attribute("yfiles.type").value()).ends_with("graphics")};
    }
    return keys;
}

constexpr std::string_view kZoneKey = "no_through";

std::string_view drawn_label(pugi::xml_node drawing) {
    const pugi::xml_node label = drawing.find_node([](pugi::xml_node node) {
        const std::string_view tag = node.name();
        return (tag.ends_with("NodeLabel") || tag.ends_with("EdgeLabel")) && !trim(node.child_value()).empty();
    });
    return trim(label.child_value());
}

Graph read_graphml(const Source& source, const ReadSettings& settings) {
    XmlDocument document(source);
    const pugi::xml_node graph = document.root().child("graph");
    if (graph.empty()) fail("{}: no <graph> in <graphml>", source.name);
    if (const auto second = graph.next_sibling("graph"))
        fail_at(source.name, document.line_of(second), "a second graph; keep one a file");
    const bool directed = std::string_view(graph.attribute("edgedefault").value()) != "undirected";

    Keys keys = read_keys(document.root());
    std::vector<Key*> with_default;
    for (auto& [id, key] : keys) {
        if (key.for_edges && !key.fallback.empty()) with_default.push_back(&key);
    }
    GraphBuilder builder(source.name);
    builder.set_directed(directed);
    const auto set_cell = [&](Key& key, std::string_view text) {
        if (!key.column) key.column = builder.column(key.name);
        builder.cell(*key.column, text);
    };
    for (const pugi::xml_node element : graph.children()) {
        const std::string_view tag = element.name();
        const std::size_t line = document.line_of(element);
        builder.at_line(line);
        if (tag == "hyperedge") fail_at(source.name, line, "hyperedges are not supported");
        if (tag != "node" && tag != "edge") continue;
        const NodeId node = tag == "node" ? builder.declare(element.attribute("id").value())
                                          : builder.node(element.attribute("source").value());
        if (tag == "edge") {
            builder.link(node, builder.node(element.attribute("target").value()));
            builder.ways(element.attribute("directed").as_bool(directed) ? kOnward : kBothWays);
        }
        for (const pugi::xml_node data : element.children()) {
            if (const std::string_view kind = data.name(); kind != "data") {
                if (kind == "graph") fail_at(source.name, line, "nested graphs are not supported");
                continue;
            }
            const auto key = keys.find(data.attribute("key").value());
            if (key == keys.end())
                fail_at(source.name, document.line_of(data), "no <key> has the id {}",
                        quote(data.attribute("key").value()));
            if (key->second.drawing) {
                const std::string_view label = drawn_label(data);
                if (tag == "node") builder.node_attribute(node, "name", label);
                if (tag == "edge" && !label.empty()) builder.cell(builder.column("label"), label);
            } else if (tag == "node") {
                if (key->second.name == kZoneKey && data.text().as_bool()) builder.bar_passing(node);
                builder.node_attribute(node, key->second.name, data.child_value());
            } else {
                set_cell(key->second, trim(data.child_value()));
            }
        }
        if (tag == "edge") {
            for (Key* key : with_default) set_cell(*key, key->fallback);
        }
    }
    builder.require_declared();
    Graph read = builder.finish();
    take_ways_column(read);
    if (!read.ways.empty()) note_directions(read, settings, "as each edge says");
    return read;
}

std::string escaped(std::string_view text) {
    std::string out;
    for (const char c : text) {
        if (c == '&' || c == '<' || c == '>' || c == '"' || c == '\n' || c == '\t') {
            out += fmt::format("&#{};", static_cast<int>(c));
        } else {
            out +=
                is_blank(c) && c != ' ' ? printable({&c, 1}) : std::string(1, c);  // XML cannot hold control characters
        }
    }
    return out;
}

Losses write_graphml(const Graph& given, OutputFile& file) {
    Losses lost = losses(given, "GraphML", {.labels = true, .places = true, .zones = true});
    // The attribute `directed` tells only one-way from two-way. A pair of costs needs the column too, to be read as
    // one.
    const bool needs_column =
        count_links(given, kBack) + count_links(given, kClosed) > 0 || has_values_for_the_way_back(given);
    const Graph graph = needs_column ? with_ways_column(given, lost) : given;
    const Nodes& nodes = graph.nodes;
    std::string out =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
    const auto key = [&](std::string_view id, std::string_view domain, std::string_view name, std::string_view type) {
        out += fmt::format("<key id=\"{}\" for=\"{}\" attr.name=\"{}\" attr.type=\"{}\"/>\n", id, domain, escaped(name),
                           type);
    };
    if (!nodes.labels.empty()) key("l", "node", "label", "string");
    std::vector<bool> is_zone(nodes.no_through.empty() ? 0 : nodes.count);
    for (const NodeId node : nodes.no_through) is_zone[node] = true;
    if (!is_zone.empty()) key("z", "node", kZoneKey, "boolean");
    if (!nodes.x.empty()) {
        key("x", "node", nodes.geographic ? "Longitude" : "x", "double");
        key("y", "node", nodes.geographic ? "Latitude" : "y", "double");
    }
    const std::vector<WrittenCells> cells(graph.columns.begin(), graph.columns.end());
    for (std::size_t c = 0; c < graph.columns.size(); ++c) {
        const Column& column = graph.columns[c];
        const bool whole = column.decimals == 0 && column.spelling.empty() && column.unrounded.empty();
        key(fmt::format("d{}", c), "edge", column.name, !cells[c].all_numbers() ? "string" : whole ? "long" : "double");
        if (column.may_be_lists && !is_read_as_names(column)) {
            lost.push_back(
                fmt::format("column {} may hold lists, so it is written as text; if it holds numbers, say "
                            "what their --decimal-mark is",
                            quote(column.name)));
        }
    }
    out += fmt::format("<graph edgedefault=\"{}\">\n", graph.directed ? "directed" : "undirected");
    for (NodeId node = 0; node < nodes.count; ++node) {
        out += fmt::format("<node id=\"{}\">", escaped(nodes.name(node)));
        if (!nodes.label(node).empty()) out += fmt::format("<data key=\"l\">{}</data>", escaped(nodes.label(node)));
        if (!is_zone.empty() && is_zone[node]) out += R"(<data key="z">true</data>)";
        if (nodes.placed(node))
            out += fmt::format(R"(<data key="x">{}</data><data key="y">{}</data>)", nodes.x[node], nodes.y[node]);
        drain(out += "</node>\n", file);
    }
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        out += fmt::format(R"(<edge source="{}" target="{}"{}>)", escaped(nodes.name(graph.tail[link])),
                           escaped(nodes.name(graph.head[link])),
                           graph.directed && graph.ways_of(link) == kBothWays ? R"( directed="false")" : "");
        for (std::size_t c = 0; c < graph.columns.size(); ++c) {
            std::string cell;
            if (!cells[c].append_if_number(cell, link)) cell = graph.columns[c].cell(link);
            if (!cell.empty()) out += fmt::format("<data key=\"d{}\">{}</data>", c, escaped(cell));
        }
        drain(out += "</edge>\n", file);
    }
    drain(out += "</graph>\n</graphml>\n", file, true);
    return lost;
}

}  // namespace

const Format kGraphMl{"graphml",    [](const Source& source) { return is_xml_with(source, "<graphml"); },
                      read_graphml, nullptr,
                      ".graphml",   write_graphml};

}  // namespace paretopath::io
