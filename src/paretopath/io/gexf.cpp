// GEXF, as Gephi and NetworkX write it.
#include <algorithm>
#include <map>

#include "paretopath/base/text.h"
#include "paretopath/io/directions.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/lists.h"
#include "paretopath/io/xml.h"

namespace paretopath::io {
namespace {

struct GexfAttribute {
    std::string_view title, fallback;
    bool is_list = false;

    // Lists are "a|b" up to version 1.2, and "[a, b]" from then on.
    std::string cell(std::string_view value) const {
        value = trim(value);
        return is_list ? list_cell(names_in(value, "|,;")) : std::string(value);
    }
};
using GexfAttributes = std::map<std::string_view, GexfAttribute>;

GexfAttributes declared_attributes(pugi::xml_node graph, std::string_view of_class) {
    GexfAttributes declared;
    for (const pugi::xml_node group : graph.children("attributes")) {
        if (group.attribute("class").value() != of_class) continue;
        for (const pugi::xml_node attribute : group.children("attribute")) {
            const char* id = attribute.attribute("id").value();
            declared[id] = {attribute.attribute("title").as_string(id), attribute.child_value("default"),
                            std::string_view(attribute.attribute("type").value()).starts_with("list")};
        }
    }
    return declared;
}

class GexfReader {
public:
    explicit GexfReader(const Source& source) : file_(source.name), document_(source), builder_(source.name) {}

    Graph read() {
        const pugi::xml_node graph = document_.root().child("graph");
        if (graph.empty()) fail("{}: no <graph> in <gexf>", file_);
        const GexfAttributes of_nodes = declared_attributes(graph, "node");
        const GexfAttributes of_edges = declared_attributes(graph, "edge");
        const char* usual_type = graph.attribute("defaultedgetype").as_string("undirected");
        builder_.set_directed(same_word(usual_type, "directed"));
        for (const pugi::xml_node nodes : graph.children("nodes")) {
            for (const pugi::xml_node node : nodes.children("node")) read_node(node, of_nodes);
        }
        for (const pugi::xml_node edges : graph.children("edges")) {
            for (const pugi::xml_node edge : edges.children("edge")) read_edge(edge, of_edges, usual_type);
        }
        if (changes_) builder_.note("its links come and go in time, but all are read as present");
        builder_.require_declared();
        return builder_.finish();
    }

private:
    template <class Visit>
    void each_value(pugi::xml_node element, const GexfAttributes& declared, const Visit& visit) {
        for (const pugi::xml_node value : element.child("attvalues").children("attvalue")) {
            const char* id = value.attribute("for").as_string(value.attribute("id").value());
            const auto found = declared.find(id);
            if (found == declared.end() && !same_word(id, "weight"))
                fail_at(file_, document_.line_of(value), "no <attribute> has the id {}", quote(id));
            visit(found == declared.end() ? GexfAttribute{"weight"} : found->second, value.attribute("value").value());
        }
    }

    void read_node(pugi::xml_node element, const GexfAttributes& declared) {
        builder_.at_line(document_.line_of(element));
        if (!element.child("nodes").empty())
            fail_at(file_, document_.line_of(element), "nested nodes are not supported");
        const NodeId node = builder_.declare(element.attribute("id").value());
        builder_.label(node, trim(element.attribute("label").value()));
        each_value(element, declared, [&](const GexfAttribute& attribute, std::string_view value) {
            builder_.node_attribute(node, attribute.title, value);
        });
    }

    void read_edge(pugi::xml_node edge, const GexfAttributes& declared, const char* usual_type) {
        builder_.at_line(document_.line_of(edge));
        const std::string type = lower(edge.attribute("type").as_string(usual_type));
        if (type != "directed" && type != "undirected" && type != "mutual")
            fail_at(file_, document_.line_of(edge), "the type {} is not directed, undirected or mutual", quote(type));
        const NodeId tail = builder_.node(edge.attribute("source").value());
        builder_.link(tail, builder_.node(edge.attribute("target").value()));
        builder_.ways(type == "directed" ? kOnward : kBothWays);
        changes_ = changes_ || !edge.attribute("start").empty() || !edge.attribute("end").empty() ||
                   !edge.child("spells").empty();
        std::vector<GraphBuilder::Value> values;
        each_value(edge, declared, [&](const GexfAttribute& attribute, std::string_view value) {
            values.emplace_back(builder_.column(attribute.title), attribute.cell(value));
        });
        builder_.cells(values);
        for (const char* name : {"weight", "id", "label", "kind"}) {
            if (const auto own = edge.attribute(name)) builder_.cell(builder_.column(name), trim(own.value()));
        }
        for (const auto& [id, attribute] : declared) {
            if (!attribute.fallback.empty())
                builder_.cell(builder_.column(attribute.title), attribute.cell(attribute.fallback));
        }
        builder_.cell(builder_.column("weight"), "1");  // which Gephi does not write
    }

    std::string_view file_;
    XmlDocument document_;
    GraphBuilder builder_;
    bool changes_ = false;
};

Graph read_gexf(const Source& source, const ReadSettings& settings) {
    Graph graph = GexfReader(source).read();
    if (!graph.ways.empty()) note_directions(graph, settings, "as their types say");
    return graph;
}

}  // namespace

const Format kGexf{"gexf", [](const Source& source) { return is_xml_with(source, "<gexf"); }, read_gexf};

}  // namespace paretopath::io
