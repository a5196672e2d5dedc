#include "paretopath/study/stored_hash.h"

#include <algorithm>
#include <any>
#include <variant>

#include "paretopath/base/storage/hash.h"
#include "paretopath/base/text.h"
#include "paretopath/io/units.h"
#include "paretopath/protect/risks/risks.h"
#include "paretopath/solve/build_model.h"

namespace paretopath::study {
namespace {

// Version 1.1 took no units from the cells of some columns, and no separators from those of others.
bool had_only_plain_numbers(const Column& column) {
    if (column.text.empty() && column.spelling.empty()) return false;
    const auto is = [&](auto... names) { return (same_word(column.name, names) || ...); };
    if (io::unit_of(column).empty()) return same_word(column.name.substr(0, 4), "srlg");
    return is("id", "name", "label", "provider", "srlg", "start", "end");
}

Column with_plain_numbers(const Column& column) {
    Column plain{.name = column.name, .text = column.text.empty() ? column.spelling : column.text, .file = column.file};
    io::parse_numbers({&plain, 1}, {});
    return column.asked_decimals == Column::kNotAsked ? plain : plain.with_decimals(column.asked_decimals);
}

Column before_asked_rounding(Column column) {
    if (column.unrounded.empty()) return column;
    const Numbers read = column.unrounded;
    column.set_numbers({read.digits.begin(), read.digits.end()}, {read.exponents.begin(), read.exponents.end()},
                       std::max(0, -std::ranges::min(read.exponents)));
    return column;
}

Graph as_hashed(const Cell& cell, Graph graph) {
    const auto* protect = std::get_if<ProtectOptions>(&cell.request.problem);
    const Column* risks = protect != nullptr && protect->risks ? graph.find_column(*protect->risks) : nullptr;
    for (Column& column : graph.columns) {
        if (had_only_plain_numbers(column)) column = with_plain_numbers(column);
        if (&column == risks) column = before_asked_rounding(column);
    }
    return graph;
}

bool has_details(const Column& column) { return !column.spelling.empty() || !column.unrounded.empty(); }

Graph without_details(Graph graph) {
    for (Column& column : graph.columns) {
        column.spelling = {};
        column.unrounded = {};
        column.rounded = false;
    }
    return graph;
}

bool have_same_arcs(const Adjacency& a, const Adjacency& b) {
    return std::ranges::equal(a.link, b.link) && std::ranges::equal(a.costs, b.costs);
}

bool give_same_answers(const Model& a, const Model& b) {
    const auto same_scale = [](const Criterion& x, const Criterion& y) {
        return x.decimals == y.decimals && std::ranges::equal(x.ranked_values, y.ranked_values);
    };
    const auto* risks = std::any_cast<protect::Risks>(&a.problem_data);
    const auto* others = std::any_cast<protect::Risks>(&b.problem_data);
    return std::ranges::equal(a.criteria, b.criteria, same_scale) &&
           have_same_arcs(a.network.forward, b.network.forward) && have_same_arcs(a.source_arcs, b.source_arcs) &&
           (risks == nullptr || (risks->first == others->first && risks->members == others->members));
}

bool details_matter(const Cell& cell, const Model& model, const Graph& graph) {
    if (std::ranges::none_of(graph.columns, has_details)) return false;
    try {
        const Graph plain = without_details(as_hashed(cell, graph));
        return !give_same_answers(model, solve::build_model(*cell.problem, plain, cell.request));
    } catch (const InputError&) {
        return true;
    }
}

}  // namespace

std::uint64_t stored_graph_hash(const Cell& cell, Graph graph) { return graph_hash(as_hashed(cell, std::move(graph))); }

std::uint64_t with_details_that_matter(std::uint64_t hash, const Cell& cell, const Model& model, const Graph& graph) {
    if (!details_matter(cell, model, graph)) return hash;
    const auto add = [&](const auto&... arrays) { ((hash = hash_array(arrays, hash)), ...); };
    for (const Column& c : graph.columns)
        add(c.spelling.chars, c.spelling.ends, c.unrounded.digits, c.unrounded.exponents);
    return hash;
}

}  // namespace paretopath::study
