// GraphML, as the Topology Zoo, NetworkX and igraph write it.
#include <map>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"
#include "paretopath/io/formats.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/xml.h"

namespace paretopath::io {
namespace {

struct Key {
    std::string_view name, fallback;
    bool for_edges = false;
    std::optional<std::size_t> column;  // made at first use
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
                    {}};
    }
    return keys;
}

Graph read_graphml(const Source& source, const ReadSettings& /*settings*/) {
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
        if (tag == "hyperedge" || !element.child("graph").empty())
            fail_at(source.name, line, "hyperedges and nested graphs are not supported");
        if (tag != "node" && tag != "edge") continue;
        const NodeId node = tag == "node" ? builder.declare(element.attribute("id").value())
                                          : builder.node(element.attribute("source").value());
        if (tag == "edge") {
            if (element.attribute("directed").as_bool(directed) != directed)
                fail_at(source.name, line, "directed and undirected edges are mixed");
            builder.link(node, builder.node(element.attribute("target").value()));
        }
        for (const pugi::xml_node data : element.children("data")) {
            const auto key = keys.find(data.attribute("key").value());
            if (key == keys.end())
                fail_at(source.name, document.line_of(data), "no <key> has the id {}",
                        quote(data.attribute("key").value()));
            if (tag == "node") {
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
    return builder.finish();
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

Losses write_graphml(const Graph& graph, OutputFile& file) {
    const Nodes& nodes = graph.nodes;
    std::string out =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
    const auto key = [&](std::string_view id, std::string_view domain, std::string_view name, std::string_view type) {
        out += fmt::format("<key id=\"{}\" for=\"{}\" attr.name=\"{}\" attr.type=\"{}\"/>\n", id, domain, escaped(name),
                           type);
    };
    if (!nodes.labels.empty()) key("l", "node", "label", "string");
    if (!nodes.x.empty()) {
        key("x", "node", nodes.geographic ? "Longitude" : "x", "double");
        key("y", "node", nodes.geographic ? "Latitude" : "y", "double");
    }
    for (std::size_t c = 0; c < graph.columns.size(); ++c) {
        const Column& column = graph.columns[c];
        key(fmt::format("d{}", c), "edge", column.name,
            !column.text.empty()  ? "string"
            : column.decimals > 0 ? "double"
                                  : "long");
    }
    out += fmt::format("<graph edgedefault=\"{}\">\n", graph.directed ? "directed" : "undirected");
    for (NodeId node = 0; node < nodes.count; ++node) {
        out += fmt::format("<node id=\"{}\">", escaped(nodes.name(node)));
        if (!nodes.label(node).empty()) out += fmt::format("<data key=\"l\">{}</data>", escaped(nodes.label(node)));
        if (nodes.placed(node))
            out += fmt::format(R"(<data key="x">{}</data><data key="y">{}</data>)", nodes.x[node], nodes.y[node]);
        drain(out += "</node>\n", file);
    }
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        out += fmt::format(R"(<edge source="{}" target="{}">)", escaped(nodes.name(graph.tail[link])),
                           escaped(nodes.name(graph.head[link])));
        for (std::size_t c = 0; c < graph.columns.size(); ++c) {
            if (const std::string cell = graph.columns[c].cell(link); !cell.empty())
                out += fmt::format("<data key=\"d{}\">{}</data>", c, escaped(cell));
        }
        drain(out += "</edge>\n", file);
    }
    drain(out += "</graph>\n</graphml>\n", file, true);
    return losses(graph, "GraphML", {.labels = true, .places = true});
}

}  // namespace

const Format kGraphMl{"graphml",    [](const Source& source) { return is_xml_with(source, "<graphml"); },
                      read_graphml, nullptr,
                      ".graphml",   write_graphml};

}  // namespace paretopath::io
