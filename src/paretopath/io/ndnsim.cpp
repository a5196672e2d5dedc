// ndnSIM's annotated topologies: a section "router" and a section "link", whose values have units.
#include <array>
#include <set>

#include "paretopath/base/text.h"
#include "paretopath/io/formats.h"
#include "paretopath/io/graph_builder.h"

namespace paretopath::io {
namespace {

bool recognise_ndnsim(const Source& source) { return same_word(first_content(source, "#"), "router"); }

Graph read_ndnsim(const Source& source, const ReadSettings& /*settings*/) {
    Lines lines(source);
    if (!lines.next_content("#") || !recognise_ndnsim(source)) lines.fail("expected the section 'router'");
    GraphBuilder builder(source.name);
    while (true) {
        if (!lines.next_content("#")) lines.fail("no section 'link'; is the file cut off?");
        if (same_word(lines.text(), "link")) break;
        builder.at_line(lines.number());
        std::string_view rest = lines.text();
        builder.declare(take_word(rest));
    }
    std::set<std::pair<NodeId, NodeId>> listed;
    std::size_t repeats = 0;
    while (lines.next_content("#")) {
        builder.at_line(lines.number());
        std::string_view rest = lines.text();
        const NodeId tail = builder.node(take_word(rest));
        const NodeId head = builder.node(take_word(rest));
        if (listed.contains({head, tail})) {
            ++repeats;
            continue;
        }
        listed.emplace(tail, head);
        builder.link(tail, head);
        for (const std::string_view name : std::array{"bandwidth", "metric", "delay", "queue", "loss"}) {
            const std::string_view value = take_word(rest);
            if (value.empty() || value.starts_with('#')) break;
            builder.cell(builder.column(name), value);
        }
    }
    if (repeats > 0)
        builder.note(fmt::format("as in ndnSIM, rows that list a link from its other end are left out: {}", repeats));
    builder.require_declared();
    return builder.finish({.units = true});
}

}  // namespace

const Format kNdnSim{"ndnsim", recognise_ndnsim, read_ndnsim};

}  // namespace paretopath::io
