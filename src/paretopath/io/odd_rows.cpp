#include "paretopath/io/odd_rows.h"

#include <algorithm>
#include <array>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"
#include "paretopath/io/units.h"

namespace paretopath::io {
namespace {

bool looks_numeric(std::string_view cell) {
    return std::ranges::any_of(cell, is_digit) &&
           cell.find_first_not_of("0123456789.,eE+-") == std::string_view::npos && cell[0] != 'e' && cell[0] != 'E';
}

}  // namespace

bool header_is_a_link(const Source& source, const Rows& header, EndCells ends) {
    const Cells cells = header.cells();
    if (ends.first + ends.second != 1) return false;
    if (header.cell(2).starts_with('{')) return true;
    if (!std::ranges::all_of(cells.subspan(2), looks_numeric)) return false;
    bool first_seen = false;
    bool second_seen = false;
    bool links_above = false;
    Rows row(source, header.delimiter());
    for (row.tolerate_quotes(true); row.next_content();) {
        if (std::ranges::equal(row.cells(), cells) || row.cells().size() != cells.size()) continue;
        first_seen = first_seen || row.cell(0) == cells[0] || row.cell(1) == cells[0];
        second_seen = second_seen || row.cell(0) == cells[1] || row.cell(1) == cells[1];
        links_above = links_above || (row.line() < header.line() && looks_numeric(row.cell(2)));
    }
    return cells.size() > 2 ? first_seen || second_seen || links_above : first_seen && second_seen;
}

std::string_view without_brackets(std::string_view cell) {
    const bool bracketed =
        (cell.starts_with('(') && cell.ends_with(')')) || (cell.starts_with('[') && cell.ends_with(']'));
    return bracketed ? trim(cell.substr(1, cell.size() - 2)) : cell;
}

bool is_row_of_units(const Rows& row, EndCells ends) {
    const std::string_view from = row.cell(ends.first);
    const std::string_view to = row.cell(ends.second);
    if (std::ranges::any_of(row.cells(), looks_numeric)) return false;
    if (from.empty() && to.empty()) return true;
    const auto names_no_node = [](std::string_view end) {
        return end.empty() || end == "-" || same_word(end.substr(0, 4), "unit") || without_brackets(end) != end;
    };
    if (from != to && !(names_no_node(from) && names_no_node(to))) return false;
    for (std::size_t i = 0; i < row.cells().size(); ++i) {
        if (i != ends.first && i != ends.second && is_unit(without_brackets(row.cell(i)))) return true;
    }
    return false;
}

bool says_total(std::string_view cell) {
    constexpr std::array<std::string_view, 13> kWords{"total", "totals", "totale", "totaal", "sum",  "summe", "somme",
                                                      "suma",  "gesamt", "Σ",      "合计",   "合計", "Итого"};
    return std::ranges::any_of(split(lower(cell), " :"),
                               [&](const std::string& word) { return std::ranges::count(kWords, word) > 0; });
}

bool is_sum_of(const Column& column, LinkId links, std::string_view cell) {
    const auto stated = parse_decimal(cell);
    if (links < 2 || !stated || stated->digits == 0) return false;
    Int128 sum = 0;
    for (LinkId link = 0; link < links; ++link)
        sum += column.values[link] == Column::kNoNumber ? 0 : column.values[link];
    return stated->scaled(column.decimals) == sum;
}

bool ends_in_totals(const Graph& graph) {
    const LinkId last = graph.link_count() - 1;
    const auto any_column = [&](const auto& holds) { return std::ranges::any_of(graph.columns, holds); };
    // A node of that name would have other links too.
    const auto is_label = [&](NodeId node) {
        return says_total(graph.nodes.name(node)) &&
               std::count(graph.tail.begin(), graph.tail.end() - 1, node) +
                       std::count(graph.head.begin(), graph.head.end() - 1, node) ==
                   0;
    };
    const auto labels_row = [&](const Column& column) {
        return !column.text.empty() && says_total(column.text[last]) && column.values[0] != Column::kNoNumber;
    };
    return (is_label(graph.tail[last]) || any_column(labels_row)) && any_column([&](const Column& column) {
               return column.values[last] != Column::kNoNumber &&
                      is_sum_of(column, last, format_decimal(column.values[last], column.decimals));
           });
}

}  // namespace paretopath::io
