// SNDlib networks, in the native and in the XML form. Demands are not read.
#include <array>

#include "paretopath/base/text.h"
#include "paretopath/io/formats.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/xml.h"

namespace paretopath::io {
namespace {

// In the order of a native link line, with the first of the modules that can be added.
constexpr std::array<std::string_view, 7> kSndlibColumns{
    "id", "capacity", "capacity_cost", "routing_cost", "setup_cost", "module_capacity", "module_cost"};

void add_link(GraphBuilder& builder, std::string_view from, std::string_view to,
              const std::array<std::string_view, kSndlibColumns.size()>& cells) {
    const NodeId tail = builder.node(from);
    builder.link(tail, builder.node(to));
    for (std::size_t c = 0; c < cells.size(); ++c) builder.cell(builder.column(kSndlibColumns[c]), cells[c]);
}

Graph read_native(const Source& source, const ReadSettings& /*settings*/) {
    GraphBuilder builder(source.name);
    std::string section;
    bool links_seen = false;
    Lines lines(source);
    while (lines.next_content("#?")) {
        builder.at_line(lines.number());
        const std::string_view line = trim(lines.text().substr(0, lines.text().find('#')));
        if (section.empty()) {
            if (!line.ends_with('(')) lines.fail("expected a section such as 'NODES (', not {}", quote(line));
            section = lower(trim(line.substr(0, line.size() - 1)));
            if (section == "demands" || section == "admissible_paths") break;
            links_seen = links_seen || section == "links";
        } else if (line == ")") {
            section.clear();
        } else if (section == "nodes") {
            const auto words = split(line, " \t()");
            if (words.size() != 1 && words.size() != 3) lines.fail("expected 'NAME ( X Y )', not {}", quote(line));
            const NodeId node = builder.declare(words[0]);
            if (words.size() == 3) builder.place(node, words[1], words[2]);
        } else if (section == "links") {
            auto words = split(line, " \t()");
            if (words.size() < 7 || !line.ends_with(')'))
                lines.fail("expected 'ID ( FROM TO ) 4 NUMBERS ( MODULES )', not {}", quote(line));
            words.resize(std::max<std::size_t>(words.size(), 9));
            add_link(builder, words[1], words[2],
                     {words[0], words[3], words[4], words[5], words[6], words[7], words[8]});
        }
    }
    if (!links_seen || section == "links")
        lines.fail("the LINKS section is missing or does not close; is the file cut off?");
    builder.require_declared();
    builder.guess_geographic();  // the native form does not tell degrees from pixels
    return builder.finish();
}

Graph read_xml(const Source& source, const ReadSettings& /*settings*/) {
    XmlDocument document(source);
    const pugi::xml_node structure = document.root().child("networkStructure");
    if (structure.empty()) fail("{}: no <networkStructure> in <network>", source.name);
    GraphBuilder builder(source.name);
    builder.set_geographic(std::string_view(structure.child("nodes").attribute("coordinatesType").value()) ==
                           "geographical");
    for (const pugi::xml_node node : structure.child("nodes").children("node")) {
        builder.at_line(document.line_of(node));
        const pugi::xml_node place = node.child("coordinates");
        builder.place(builder.declare(node.attribute("id").value()), place.child_value("x"), place.child_value("y"));
    }
    for (const pugi::xml_node link : structure.child("links").children("link")) {
        builder.at_line(document.line_of(link));
        const auto text = [](pugi::xml_node parent, const char* tag, const char* fallback = "0") {
            return trim(parent.child(tag).text().as_string(fallback));
        };
        const pugi::xml_node installed = link.child("preInstalledModule");
        const pugi::xml_node module = link.child("additionalModules").child("addModule");
        add_link(builder, text(link, "source", ""), text(link, "target", ""),
                 {link.attribute("id").value(), text(installed, "capacity"), text(installed, "cost"),
                  text(link, "routingCost"), text(link, "setupCost"), text(module, "capacity", ""),
                  text(module, "cost", "")});
    }
    builder.require_declared();
    return builder.finish();
}

}  // namespace

const Format kSndlibNative{
    "sndlib", [](const Source& source) { return same_word(first_content(source, "#").substr(0, 7), "?SNDlib"); },
    read_native};
const Format kSndlibXml{"sndlib-xml", [](const Source& source) { return is_xml_with(source, "<network"); }, read_xml};

}  // namespace paretopath::io
