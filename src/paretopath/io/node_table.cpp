#include "paretopath/io/node_table.h"

#include <algorithm>
#include <map>

#include "paretopath/base/text.h"
#include "paretopath/graph/lazy_node_finder.h"
#include "paretopath/io/table.h"
#include "paretopath/io/units.h"

namespace paretopath::io {
namespace {

std::optional<std::size_t> node_cell(Cells header) { return find_cell(header, {"node", "node_id", "id", "name"}); }

struct ColumnDraft {
    StringsBuilder cells;
    std::vector<std::uint32_t> lines;
    std::vector<NodeId> nodes;
};

}  // namespace

std::vector<NodeColumn> read_node_table(const Source& source, const Graph& graph, const GraphOptions& options,
                                        std::vector<std::string>& notes) {
    notes.insert(notes.end(), source.notes.begin(), source.notes.end());
    auto table = Table::find(source, [](Cells cells) { return cells.size() > 1 && node_cell(cells); });
    if (!table) fail("{}: no header row with the column node and a criterion", source.name);
    const Rows& row = table->row();
    const std::vector<std::string>& header = table->header();
    const std::size_t names = *node_cell(row.cells());
    for (const std::string& name : header) {
        if (!name.empty() && std::ranges::count(header, name) > 1) row.fail("two columns are named {}", quote(name));
    }

    const NodeFinder finder(graph);
    std::vector<bool> listed(graph.nodes.count);
    std::vector<ColumnDraft> drafts(header.size());
    std::size_t outside = 0;
    while (table->next()) {
        const std::optional<NodeId> found = finder.find(row.cell(names));
        if (!found && options.largest_component) {
            ++outside;
            continue;
        }
        const NodeId node =
            found ? *found : finder(row.cell(names), fmt::format("{}, line {}", source.name, row.line()));
        if (listed[node]) row.fail("node {} is listed twice", quote(row.cell(names)));
        listed[node] = true;
        for (std::size_t i = 0; i < header.size(); ++i) {
            if (row.cell(i).empty()) continue;
            drafts[i].cells.push_back(row.cell(i));
            drafts[i].lines.push_back(static_cast<std::uint32_t>(row.line()));
            drafts[i].nodes.push_back(node);
        }
    }
    if (outside > 0)
        notes.push_back(fmt::format("{}: {} of its nodes are not in the largest component", source.name, outside));

    std::vector<Column> columns;
    for (std::size_t i = 0; i < header.size(); ++i)
        columns.push_back({.name = i == names ? "" : header[i],
                           .text = i == names ? Strings{} : drafts[i].cells.finish(),
                           .file = source.name,
                           .lines = std::move(drafts[i].lines)});
    parse_quantities(columns, {.regional = true, .mark = options.decimal_mark, .delimiter = row.delimiter()}, notes);
    for (const Column& column : columns) require_unit_of_links(column, graph, without_unit(column.name));
    std::vector<NodeColumn> all;
    for (std::size_t i = 0; i < header.size(); ++i) {
        if (!columns[i].name.empty())
            all.push_back({options.decimals ? columns[i].with_decimals(*options.decimals) : columns[i],
                           std::move(drafts[i].nodes)});
    }
    return all;
}

std::vector<NodeColumn> node_columns_of(const std::vector<NodeValue>& values, const Graph& graph) {
    LazyNodeFinder find_node(graph);
    std::map<std::string, std::map<NodeId, Decimal>> by_column;
    for (const auto& [node, column, value] : values) {
        if (value.digits < 0) fail("the value of {} on a node is {}, which is negative", quote(column), value.text());
        if (!by_column[column].emplace(find_node(node), value).second)
            fail("the node with the index {} has two values of {}", find_node(node), quote(column));
    }
    std::vector<NodeColumn> columns;
    for (const auto& [name, by_node] : by_column) {
        StringsBuilder cells;
        std::vector<NodeId> nodes;
        for (const auto& [node, value] : by_node) {
            nodes.push_back(node);
            cells.push_back(value.text());
        }
        Column column{.name = name, .text = cells.finish(), .file = "the values on nodes"};
        parse_numbers({&column, 1}, {});
        columns.push_back({std::move(column), std::move(nodes)});
    }
    return columns;
}

}  // namespace paretopath::io
