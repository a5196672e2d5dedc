#include "paretopath/protect/risks/risk_files.h"

#include <algorithm>
#include <map>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"
#include "paretopath/graph/node_finder.h"
#include "paretopath/io/lists.h"
#include "paretopath/io/table.h"
#include "paretopath/io/xml.h"

namespace paretopath::protect {
namespace {

std::optional<std::size_t> risk_cell(io::Cells header) {
    return io::find_cell(header, {"risk", "group", "srlg", "name"});
}

double parse_probability(std::string_view cell, std::string_view file, std::size_t line, std::string_view header = "") {
    std::string text(trim(cell));
    const bool percent = text.ends_with('%') || contains(header, "%");
    if (text.ends_with('%')) text.pop_back();
    std::ranges::replace(text, ',', '.');  // below 1, a comma can only be a decimal one
    const auto number = parse_decimal(trim(text));
    const double value = number ? Decimal(number->digits, number->exponent - (percent ? 2 : 0)).approximate() : -1;
    if (value < 0 || value > 1) fail_at(file, line, "{} is not a probability from 0 to 1", quote(cell));
    return value;
}

// Adds links and nodes to a group as a file names them.
class MemberFinder {
public:
    MemberFinder(const Graph& graph, std::string file)
        : file_(std::move(file)), find_node_(graph), ids_(graph.find_column("id")) {
        for (LinkId link = 0; link < graph.link_count(); ++link) {
            by_name_.emplace(ids_ != nullptr ? ids_->cell(link) : std::to_string(graph.position(link)), link);
            by_ends_.emplace(std::minmax(graph.tail[link], graph.head[link]), link);
        }
    }

    void add_link(RiskGroup& group, const std::string& name, std::size_t line) const {
        if (!add_all(group, by_name_.equal_range(name))) {
            fail_at(file_, line, "the group {} names the link {}, which does not exist; links go by {}",
                    quote(group.name), quote(name),
                    ids_ != nullptr ? "their column 'id'"
                                    : "their position in the graph's file, from 0, since it has no column 'id'");
        }
    }

    // Adds all links between two nodes, in both directions: what breaks one of them breaks the others.
    void add_links_between(RiskGroup& group, std::string_view from, std::string_view to, std::size_t line) const {
        if (!add_all(group, by_ends_.equal_range(std::minmax({node(from, line), node(to, line)})))) {
            fail_at(file_, line, "the group {} names a link between {} and {}, which does not exist", quote(group.name),
                    quote(from), quote(to));
        }
    }

    // Adds the nodes that a cell lists. Names with blanks in them are separated by ; or |.
    void add_nodes(RiskGroup& group, std::string_view cell, std::size_t line) const {
        if (io::means_nothing(cell) && !find_node_.find(cell)) return;
        for (const std::string& piece :
             find_node_.find(cell) ? std::vector{std::string(cell)} : io::names_in(cell, ";|\n")) {
            for (const std::string& name : find_node_.find(piece) ? std::vector{piece} : split(piece, " \t,"))
                group.nodes.push_back(node(name, line));
        }
    }

    NodeId node(std::string_view name, std::size_t line) const {
        return find_node_(name, fmt::format("{}, line {}", file_, line));
    }

private:
    template <class Range>
    static bool add_all(RiskGroup& group, const Range& found) {
        for (auto at = found.first; at != found.second; ++at) group.links.push_back(at->second);
        return found.first != found.second;
    }

    std::string file_;
    NodeFinder find_node_;
    const Column* ids_;
    std::multimap<std::string, LinkId> by_name_;
    std::multimap<std::pair<NodeId, NodeId>, LinkId> by_ends_;
};

std::vector<RiskGroup> read_group_table(const io::Source& source, const MemberFinder& members) {
    std::optional<std::size_t> name, links, nodes, probability;
    std::optional<std::pair<std::size_t, std::size_t>> ends;
    auto table = io::Table::find(source, [&](io::Cells header) {
        name = risk_cell(header);
        links = io::find_cell(header, {"links", "link"});
        nodes = io::find_cell(header, {"nodes", "node"});
        probability = io::find_cell(header, {"probability"});
        ends = io::find_ends(header);
        return name && (links || nodes || ends);
    });
    if (!table)
        fail_at(source.name, 1, "groups need a header with 'risk' and 'links', 'nodes', or 'source' and 'target'");
    std::vector<RiskGroup> groups;
    while (table->next()) {
        const io::Rows& row = table->row();
        const auto cell = [&](std::optional<std::size_t> at) { return at ? without_formula_guard(row.cell(*at)) : ""; };
        RiskGroup group{std::string(cell(name))};
        if (group.name.empty()) row.fail("the group has no name");
        const std::string_view listed = io::means_nothing(cell(links)) ? "" : cell(links);
        for (const std::string& link : io::names_in(listed, " \t\n;|,")) members.add_link(group, link, row.line());
        members.add_nodes(group, cell(nodes), row.line());
        if (ends && !(cell(ends->first).empty() && cell(ends->second).empty()))
            members.add_links_between(group, cell(ends->first), cell(ends->second), row.line());
        if (group.links.empty() && group.nodes.empty()) row.fail("the group {} has no link or node", quote(group.name));
        if (probability && !cell(probability).empty())
            group.probability =
                parse_probability(cell(probability), source.name, row.line(), table->header()[*probability]);
        groups.push_back(std::move(group));
    }
    return groups;
}

// A link is written "7:(8:Bologna, 15:Milan)", and a node "8:Bologna".
std::vector<RiskGroup> read_failure_states(const io::Source& source, const MemberFinder& members) {
    io::XmlDocument xml(source);
    const auto id = [](std::string_view text) { return trim(text.substr(0, text.find(':'))); };
    std::vector<RiskGroup> groups;
    for (const pugi::xml_node state : xml.root().children("Failure_State")) {
        RiskGroup group{fmt::format("state{}", groups.size())};
        const std::size_t line = xml.line_of(state);
        for (const std::string& link : split(state.child_value("Edges"), "\n")) {
            const std::size_t open = link.find('(');
            const std::size_t comma = link.rfind(',', link.rfind(':'));
            if (open >= comma || comma == std::string::npos)
                fail_at(source.name, line, "{} is not a link such as 7:(8:Bologna, 15:Milan)", quote(link));
            const std::string_view text = link;
            members.add_links_between(group, id(text.substr(open + 1)), id(text.substr(comma + 1)), line);
        }
        for (const std::string& node : split(state.child_value("Nodes"), "\n"))
            group.nodes.push_back(members.node(id(node), line));
        if (const pugi::xml_node probability = state.child("Probability"))
            group.probability = parse_probability(probability.child_value(), source.name, line);
        groups.push_back(std::move(group));
    }
    return groups;
}

}  // namespace

std::vector<RiskGroup> read_risk_groups(const io::Source& source, const Graph& graph) {
    const MemberFinder members(graph, source.name);
    auto groups =
        trim(source.text).starts_with('<') ? read_failure_states(source, members) : read_group_table(source, members);
    if (groups.empty()) fail("{}: there is no group in it", source.name);
    return groups;
}

std::vector<RiskProbability> read_probabilities(const io::Source& source) {
    std::optional<std::size_t> name, probability;
    auto table = io::Table::find(source, [&](io::Cells header) {
        name = risk_cell(header);
        probability = io::find_cell(header, {"probability"});
        return name && probability;
    });
    if (!table || !name || !probability) fail_at(source.name, 1, "the header needs 'risk' and 'probability'");
    std::vector<RiskProbability> rows;
    std::map<std::string, std::size_t> lines;
    while (table->next()) {
        const io::Rows& row = table->row();
        if (row.cell(*name).empty()) row.fail("the risk has no name");
        rows.push_back(
            {std::string(without_formula_guard(row.cell(*name))),
             parse_probability(row.cell(*probability), source.name, row.line(), table->header()[*probability]),
             row.line()});
        if (const auto [first, fresh] = lines.emplace(rows.back().name, row.line()); !fresh)
            row.fail("the risk {} is listed on line {} too", quote(first->first), first->second);
    }
    if (rows.empty()) fail("{}: there is no probability in it", source.name);
    return rows;
}

}  // namespace paretopath::protect
