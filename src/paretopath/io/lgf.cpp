// LEMON's graph format, with the extra section @srlgs: one shared-risk group of edge labels a line.
#include <algorithm>
#include <unordered_map>

#include "paretopath/base/text.h"
#include "paretopath/io/formats.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/table.h"

namespace paretopath::io {
namespace {

// For each edge label, its groups as "g0;g3", and the line that first names it.
using Memberships = std::unordered_map<std::string, std::pair<std::string, std::size_t>>;

Memberships read_groups(const Source& source) {
    Memberships groups;
    std::size_t count = 0;
    bool inside = false;
    for (Lines lines(source); lines.next_content("#");) {
        if (lines.text().starts_with('@')) {
            inside = lower(lines.text()).starts_with("@srlgs");
        } else if (inside) {
            for (const std::string& label : split(lines.text(), " \t")) {
                std::string& names = groups.try_emplace(label, "", lines.number()).first->second.first;
                names += fmt::format("{}g{}", names.empty() ? "" : ";", count);
            }
            ++count;
        }
    }
    return groups;
}

void read_node(const Rows& row, const std::vector<std::string>& captions, GraphBuilder& builder) {
    const auto label = std::ranges::find(captions, "label");
    if (label == captions.end()) row.fail("the nodes have no 'label' column");
    const NodeId node = builder.declare(row.cell(static_cast<std::size_t>(label - captions.begin())));
    for (std::size_t i = 0; i < captions.size(); ++i) {
        if (const auto place = split(row.cell(i), "(,)"); captions[i].starts_with("coord") && place.size() == 2) {
            builder.place(node, place[0], place[1]);
        } else if (captions[i] != "label") {
            builder.node_attribute(node, captions[i], row.cell(i));
        }
    }
}

void read_link(const Rows& row, const std::vector<std::string>& captions, Memberships& groups, GraphBuilder& builder) {
    const NodeId tail = builder.node(row.cell(0));
    builder.link(tail, builder.node(row.cell(1)));
    for (std::size_t i = 0; i < captions.size(); ++i) {
        builder.cell(builder.column(captions[i]), row.cell(i + 2));
        if (captions[i] != "label") continue;
        if (const auto member = groups.extract(std::string(row.cell(i + 2))))
            builder.cell(builder.column("srlg"), member.mapped().first);
    }
}

Graph read_lgf(const Source& source, const ReadSettings& /*settings*/) {
    Memberships groups = read_groups(source);
    GraphBuilder builder(source.name);
    std::string section;
    std::optional<std::vector<std::string>> captions;
    bool links_seen = false;
    Rows row(source, ' ');
    while (row.next_content()) {
        builder.at_line(row.line());
        const bool of_links = section == "@edges" || section == "@arcs";
        if (row.cell(0).starts_with('@')) {
            section = lower(row.cell(0));
            captions.reset();
            if (section == "@edges" || section == "@arcs") {
                if (std::exchange(links_seen, true)) row.fail("a second section of links; keep one a file");
                builder.set_directed(section == "@arcs");
            }
        } else if (!captions) {
            captions.emplace();
            for (const std::string_view caption : row.cells()) {
                const auto same = [&](std::string_view other) { return same_word(other, caption); };
                const bool case_matters = std::ranges::count_if(row.cells(), same) > 1;
                if (caption != "-") captions->push_back(case_matters ? std::string(caption) : lower(caption));
            }
        } else if (of_links || section == "@nodes") {
            const std::size_t expected = captions->size() + (of_links ? 2 : 0);
            if (row.cells().size() != expected)
                row.fail("{} fields where {} are due; is the file cut off?", row.cells().size(), expected);
            of_links ? read_link(row, *captions, groups, builder) : read_node(row, *captions, builder);
        }
    }
    if (!links_seen) row.fail("no section @edges or @arcs; is the file cut off?");
    builder.require_declared();
    if (!groups.empty()) {
        const auto first = std::ranges::min_element(
            groups, {}, [](const auto& entry) { return std::pair(entry.second.second, entry.first); });
        fail_at(source.name, first->second.second, "the group names the link {}, which does not exist",
                quote(first->first));
    }
    return builder.finish();
}

}  // namespace

const Format kLgf{
    "lgf", [](const Source& source) { return same_word(first_content(source, "#").substr(0, 6), "@nodes"); }, read_lgf};

}  // namespace paretopath::io
