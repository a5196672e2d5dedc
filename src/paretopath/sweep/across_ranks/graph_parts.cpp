#include "paretopath/sweep/across_ranks/graph_parts.h"

#include <algorithm>

#include "paretopath/base/text.h"
#include "paretopath/cluster/stop.h"
#include "paretopath/generate/scale_free.h"
#include "paretopath/solve/build_model.h"
#include "paretopath/solve/options/common_options.h"

namespace paretopath::sweep {
namespace {

using generate::ScaleFree;

constexpr std::int64_t kGreatestValue = std::numeric_limits<std::int64_t>::max();

ScaleFree generator_of(const study::Cell& cell) {
    return ScaleFree(solve::read_generator_options(cell.model, cell.generator));
}

bool is_plain_scale_free(const study::Cell& cell) {
    const auto is_plain = [](const auto& option) { return is_one_of(option.first, "nodes links-per-node seed"); };
    return same_word(cell.model, ScaleFree::kName) && std::ranges::all_of(cell.generator.values(), is_plain);
}

bool has_only_options_on_single_links(const study::Cell& cell) {
    constexpr std::string_view kHonoured =
        "criteria to-all counts max min link-max link-min avoid time-limit memory-limit isa";
    return cell.request.query_limits.empty() && std::ranges::all_of(cell.options.values(), [&](const auto& option) {
               return is_one_of(option.first, kHonoured);
           });
}

// Whether every column that the requirements use is a sum or a bottleneck of exact values, the same both ways.
bool uses_plain_columns(const Graph& graph, const Requirements& wanted) {
    auto measures = wanted.measured();
    for (const LinkLimit& limit : wanted.link_limits) measures.emplace_back(limit.column, limit.kind());
    return std::ranges::all_of(measures, [&](const auto& measure) {
        const Column* column = graph.find_column(measure.first);
        return measure.second != Kind::prod &&
               (column == nullptr || (!column->rounded && column->unrounded.empty() && column->way_back.empty()));
    });
}

// The model of a graph with the same columns and no links has the dimensions, their decimals and the limits.
Model model_without_links(const Graph& graph, Requirements wanted) {
    Graph empty{.file = graph.file, .nodes = {.count = 1}};
    for (const Column& column : graph.columns)
        empty.columns.push_back({.name = column.name, .decimals = column.decimals, .file = column.file});
    Model model(std::move(empty), std::move(wanted));
    model.graph = graph;
    return model;
}

// Returns the column's position in `rules.columns`, to which it is added if need be.
std::uint32_t use_column(const Graph& graph, std::string_view name, LinkRules& rules) {
    const Column* column = graph.find_column(name);
    if (column == nullptr) return LinkRules::kHops;
    const auto position = static_cast<std::uint32_t>(column - graph.columns.data());
    if (std::ranges::count(rules.columns, position) == 0) rules.columns.push_back(position);
    return static_cast<std::uint32_t>(std::ranges::find(rules.columns, position) - rules.columns.begin());
}

void add_range(const Graph& graph, std::string_view name, Kind kind, const Decimal& bound, LinkRules& rules) {
    const Column* column = graph.find_column(name);
    const Criterion scale{.kind = kind, .decimals = column != nullptr ? column->decimals : 0};
    const std::int64_t limit = scale.scaled_limit(bound).value_or(kGreatestValue);
    rules.ranges.push_back(
        {use_column(graph, name, rules), kind == Kind::min ? limit : 0, kind == Kind::min ? kGreatestValue : limit});
}

// Returns the rules of a model, all but the offsets of its `min` criteria.
LinkRules rules_of(const Model& model, std::uint64_t links) {
    const Graph& graph = model.graph;
    LinkRules rules{.links = links,
                    .outline = {graph.nodes.count, model.network.dimensions(), model.network.bottlenecks},
                    .avoided = model.requirements.avoided};
    for (const Criterion& criterion : model.criteria)
        rules.dimensions.push_back({use_column(graph, criterion.name, rules), 0, criterion.kind == Kind::min ? -1 : 1});
    for (const LinkLimit& limit : model.requirements.link_limits)
        add_range(graph, limit.column, limit.kind(), limit.bound, rules);
    for (const PathLimit& limit : model.requirements.path_limits) {
        if (is_bottleneck(limit.kind)) add_range(graph, limit.column, limit.kind, limit.bound, rules);
    }
    return rules;
}

// Returns the greatest value of each needed column of a file, or nothing if a cell is negative or no number.
std::optional<std::vector<std::int64_t>> greatest_in_file(const LinkRules& rules, const LinkReader& read) {
    constexpr std::uint64_t kLinksOfABlock = 1 << 15;
    std::vector<std::int64_t> greatest(rules.columns.size());
    LinkBlock block;
    for (std::uint64_t first = 0; first < rules.links; first += kLinksOfABlock) {
        cluster::stop_if_requested();
        block.resize(std::min(kLinksOfABlock, rules.links - first), rules.columns.size());
        read(first, rules.columns, block);
        for (std::size_t c = 0; c < greatest.size(); ++c) {
            const auto [low, high] = std::ranges::minmax(block.values[c]);
            if (low < 0) return std::nullopt;
            greatest[c] = std::max(greatest[c], high);
        }
    }
    return greatest;
}

// Sets the offsets so that only the empty path costs 0 in a `min`. Returns false if a path's cost might be so large
// that a model would round or refuse the column.
bool fit_dimensions(std::span<const std::int64_t> greatest, LinkRules& rules) {
    for (std::size_t d = 0; d < rules.dimensions.size(); ++d) {
        LinkRules::Dimension& dimension = rules.dimensions[d];
        const std::int64_t value = dimension.column == LinkRules::kHops ? 1 : greatest[dimension.column];
        const Cost steps = rules.outline.is_bottleneck(d) ? 1 : rules.outline.nodes;
        if (static_cast<Cost>(value) > kMaxPathCost / steps) return false;
        if (dimension.step < 0) dimension.offset = value + 1;
    }
    return true;
}

GraphParts parts_of_scale_free(const study::Cell& cell) {
    const ScaleFree generator = generator_of(cell);
    const Model model = outline_model(cell);
    if (!uses_plain_columns(model.graph, model.requirements)) return {};
    const std::uint64_t seed = solve::read_generator_options(cell.model, cell.generator).seed;
    GraphParts parts{
        hash_text(fmt::format("{} {} {} {}", ScaleFree::kName, generator.nodes(), generator.links(), seed)),
        rules_of(model, generator.links())};
    std::vector<std::int64_t> greatest;
    for (const std::uint32_t column : parts.rules.columns) greatest.push_back(ScaleFree::kColumns.at(column).greatest);
    return fit_dimensions(greatest, parts.rules) ? parts : GraphParts{};
}

GraphParts parts_of_file(const study::Cell& cell) {
    const std::optional<io::BinaryOutline> file = io::read_binary_outline(cell.graph_files.front(), true);
    if (!file || !file->graph.nodes.no_through.empty()) return {};
    Requirements wanted = solve::requirements_for(*cell.problem, file->graph, cell.request);
    if (!uses_plain_columns(file->graph, wanted)) return {};
    const Model model = model_without_links(file->graph, std::move(wanted));
    GraphParts parts{file->layout.checksum, rules_of(model, file->graph.link_count()), file->layout};
    const auto greatest = greatest_in_file(parts.rules, link_reader(cell, parts));
    return greatest && fit_dimensions(*greatest, parts.rules) ? parts : GraphParts{};
}

Graph outline_graph(const study::Cell& cell) {
    if (cell.graph_files.empty()) return generator_of(cell).outline();
    std::optional<io::BinaryOutline> file = io::read_binary_outline(cell.graph_files.front(), false);
    if (!file) fail("the graph changed during the run");
    return std::move(file->graph);
}

}  // namespace

GraphParts find_parts(const study::Cell& cell) {
    if (!cell.across_ranks || !has_only_options_on_single_links(cell)) return {};
    if (cell.graph_files.size() == 1) return parts_of_file(cell);
    return is_plain_scale_free(cell) ? parts_of_scale_free(cell) : GraphParts{};
}

Model outline_model(const study::Cell& cell) {
    const Graph graph = outline_graph(cell);
    return model_without_links(graph, solve::requirements_for(*cell.problem, graph, cell.request));
}

LinkReader link_reader(const study::Cell& cell, const GraphParts& parts) {
    if (cell.graph_files.empty()) return generator_of(cell);
    return io::BinaryLinks(cell.graph_files.front(), parts.layout);
}

}  // namespace paretopath::sweep
