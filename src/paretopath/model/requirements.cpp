#include "paretopath/model/requirements.h"

#include <algorithm>
#include <optional>
#include <variant>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/graph/lazy_node_finder.h"

namespace paretopath::inline model {
namespace {

// A column's own name wins over reading a colon in it as a kind.
Measure as_in_graph(const Graph& graph, const Measure& measure) {
    if (!measure.kind) {
        if (contains(measure.column, ":") && graph.find_column(measure.column) == nullptr)
            fail("criterion {}: the kind must be sum, min, max or prod", quote(measure.column));
        return measure;
    }
    for (const Column& column : graph.columns) {
        const std::string_view name = without_unit(column.name);
        const Measure read = parse_measure(name);
        if (read.kind == measure.kind && same_word(read.column, measure.column)) return std::string(name);
    }
    return measure;
}

bool has_column(const Graph& graph, const Requirements& wanted, std::string_view name) {
    return graph.find_column(name) != nullptr || wanted.node_column(name) != nullptr || same_word(name, "hops");
}

void require_column(const Graph& graph, const Requirements& wanted, std::string_view name) {
    if (wanted.node_column(name) == nullptr && !same_word(name, "hops")) graph.column(name);
}

// A list of criteria is split at every comma before the graph is known. This joins the pieces of a column's name that
// has commas, unless each piece names a column too.
std::vector<Measure> with_commas_restored(const Graph& graph, const Requirements& wanted,
                                          std::span<const Measure> pieces) {
    std::vector<std::string> names;
    for (const Column& column : graph.columns) names.push_back(column.name);
    for (const NodeColumn& at_nodes : wanted.node_columns) names.push_back(at_nodes.column.name);
    const auto is_column = [&](const Measure& piece) { return has_column(graph, wanted, piece.column); };
    std::vector<Measure> whole;
    while (!pieces.empty()) {
        Measure longest = pieces[0];
        std::size_t taken = 1;
        for (const std::string& full : names) {
            for (const std::string_view name : {std::string_view(full), without_unit(full)}) {
                const std::vector<std::string> words = split(name, ",");
                if (words.size() <= taken || words.size() > pieces.size()) continue;
                const auto run = pieces.first(words.size());
                if (!std::ranges::equal(run, words, same_word, &Measure::column) || std::ranges::all_of(run, is_column))
                    continue;
                longest = {std::string(name), run.back().kind};
                taken = run.size();
            }
        }
        whole.push_back(longest);
        pieces = pieces.subspan(taken);
    }
    return whole;
}

// `option` is how the limit was asked for, up to the column's name: "--max " or "max_".
PathLimit path_limit(const Graph& graph, const Requirements& wanted, bool upper, const Measure& measure,
                     std::string_view option) {
    const auto [name, stated] = as_in_graph(graph, measure);
    require_column(graph, wanted, name);
    Kind kind = stated.value_or(default_kind(name));
    for (const auto& [criterion, its_kind] : wanted.criteria)
        kind = !stated && graph.same_column(criterion, name) ? its_kind : kind;
    const std::string typed =
        fmt::format("{}{}{}{}", option, printable(name), stated ? ":" : "", stated ? kind_name(*stated) : "");
    if (upper == (kind == Kind::min || kind == Kind::prod)) {
        fail(
            "{}: {} combines by {}, so {} is better and only --{} can limit it (another kind goes after a colon; "
            "--link-{} limits each link)",
            typed, quote(name), kind_name(kind), upper ? "higher" : "lower", upper ? "min" : "max",
            upper ? "max" : "min");
    }
    return {name, kind, {}, typed};
}

PathLimit bounded(PathLimit limit, const Decimal& bound) {
    limit.bound = bound;
    limit.text += '=' + bound.text();
    return limit;
}

// A floor for each link that lies above a cap on each link, or on a whole path, leaves no link at all.
void refuse_contradictions(const Graph& graph, const Requirements& wanted) {
    std::vector<LinkLimit> limits = wanted.link_limits;
    for (const PathLimit& limit : wanted.path_limits)
        limits.push_back({limit.column, limit.kind == Kind::sum || limit.kind == Kind::max, limit.bound});
    for (const LinkLimit& floor : limits) {
        for (const LinkLimit& cap : limits) {
            if (floor.upper || !cap.upper || !graph.same_column(floor.column, cap.column)) continue;
            if (std::is_lteq(compare(floor.bound, cap.bound))) continue;
            fail("the limits on {} contradict each other: no link is at least {} and at most {}", quote(cap.column),
                 floor.bound.approximate(), cap.bound.approximate());
        }
    }
}

// Links that were dropped after reading keep their numbers, and there is no harm in avoiding them.
void require_links(const Graph& graph, const std::vector<std::uint64_t>& sorted_positions) {
    if (sorted_positions.empty()) return;
    const LinkId count = graph.positions.empty() ? graph.link_count() : std::ranges::max(graph.positions) + 1;
    if (sorted_positions.back() >= count)
        fail("--avoid-link {}: {} has {} links, counted from 0", sorted_positions.back(), graph.file, count);
}

void note_absent_text(const Graph& graph, const ColumnText& wanted, std::vector<std::string>& notes) {
    const Column& column = graph.column(wanted.column);
    const CellMatcher matches(column, wanted.text);
    Suggestions nearest(wanted.text);
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        if (matches(link)) return;
    }
    for (LinkId link = 0; link < std::min<std::size_t>(column.text.size(), 10'000); ++link)
        nearest.consider(column.text[link]);
    notes.push_back(fmt::format("{}: no link has {} in column {}{}", graph.file, quote(wanted.text), quote(column.name),
                                nearest.hint()));
}

}  // namespace

Requirements::Requirements(const Graph& graph, std::span<const Measure> measures, const Request& request,
                           std::vector<NodeColumn> on_nodes)
    : no_through(graph.nodes.no_through.begin(), graph.nodes.no_through.end()),
      avoided_links(request.search.avoid_links),
      only(request.search.only),
      except(request.search.except),
      node_columns(std::move(on_nodes)) {
    const SearchOptions& options = request.search;
    LazyNodeFinder find_node(graph);
    require_criteria(measures.size());
    for (const Measure& measure : with_commas_restored(graph, *this, measures)) {
        if (contains(measure.column, ",") && !has_column(graph, *this, measure.column))
            fail("one column is wanted here, and {} is none; pareto takes several in --criteria",
                 quote(measure.column));
        const auto [name, kind] = as_in_graph(graph, measure);
        criteria.emplace_back(name, kind.value_or(default_kind(name)));
    }
    for (const bool upper : {true, false}) {
        for (const Limit& limit : upper ? options.max : options.min) {
            const PathLimit checked = path_limit(graph, *this, upper, limit.measure, upper ? "--max " : "--min ");
            if (!limit.bound.infinite()) path_limits.push_back(bounded(checked, limit.bound));
        }
        for (const ColumnValue& limit : upper ? options.link_max : options.link_min) {
            require_column(graph, *this, limit.column);
            if (!limit.value.infinite()) link_limits.push_back({limit.column, upper, limit.value});
        }
    }
    for (const auto& [measure, upper] : request.query_limits) {
        try {
            query_limits.push_back(path_limit(graph, *this, upper, measure, upper ? "max_" : "min_"));
        } catch (const InputError& error) {
            fail("the queries' limit on {}: {}", quote(measure.column), error.what());
        }
    }
    refuse_contradictions(graph, *this);
    for (const NodeColumn& unused : drop_unused_node_columns(request)) {
        notes.push_back(fmt::format("{}: column {} is not used: it is no criterion and has no limit",
                                    unused.column.file, quote(unused.column.name)));
    }
    for (NodeColumn& at_nodes : node_columns) {
        at_nodes.column.require_numbers();
        std::vector<LinkId> rows(graph.nodes.count, kNone);
        for (LinkId row = 0; row < at_nodes.nodes.size(); ++row) rows[at_nodes.nodes[row]] = row;
        at_nodes.rows = std::move(rows);
    }

    for (const NodeIndexOrName& node : options.avoid) avoided.push_back(find_node(node));
    for (const NodeIndexOrName& node : options.no_through) no_through.push_back(find_node(node));
    std::ranges::sort(avoided);
    std::ranges::sort(no_through);
    std::ranges::sort(avoided_links);
    require_links(graph, avoided_links);
    for (const auto* texts : {&only, &except}) {
        for (const ColumnText& wanted : *texts) note_absent_text(graph, wanted, notes);
    }
}

std::vector<std::pair<std::string, Kind>> Requirements::measured() const {
    auto all = criteria;
    for (const auto* limits : {&path_limits, &query_limits}) {
        for (const PathLimit& limit : *limits) all.emplace_back(limit.column, limit.kind);
    }
    return all;
}

std::optional<PathLimit> Requirements::own_limit(const Query& query, std::size_t i) const {
    if (query.bounds.empty() || !query.bounds[i] || query.bounds[i]->infinite()) return std::nullopt;
    return bounded(query_limits[i], *query.bounds[i]);
}

std::vector<PathLimit> Requirements::path_limits_of(const Query& query) const {
    std::vector<PathLimit> limits = path_limits;
    for (std::size_t i = 0; i < query.bounds.size(); ++i) {
        if (const auto limit = own_limit(query, i)) limits.push_back(*limit);
    }
    return limits;
}

const NodeColumn* Requirements::node_column(std::string_view name) const {
    const NodeColumn* alike = nullptr;
    for (const NodeColumn& at_nodes : node_columns) {
        if (at_nodes.column.name == name) return &at_nodes;
        const auto is_its_own = [&](const auto& criterion) { return criterion.first == at_nodes.column.name; };
        if (std::ranges::any_of(criteria, is_its_own) &&
            std::ranges::count(criteria, name, &std::pair<std::string, Kind>::first) > 0)
            continue;
        if (alike == nullptr && same_word(without_unit(at_nodes.column.name), without_unit(name))) alike = &at_nodes;
    }
    return alike;
}

std::vector<NodeColumn> Requirements::drop_unused_node_columns(const Request& request) {
    auto measures = measured();
    if (std::holds_alternative<PlanOptions>(request.problem)) measures.emplace_back("cost", Kind::sum);  // the price
    std::vector<NodeColumn> used;
    std::vector<NodeColumn> unused;
    for (const NodeColumn& at_nodes : node_columns) {
        const auto is_its_measure = [&](const auto& measure) { return node_column(measure.first) == &at_nodes; };
        (std::ranges::any_of(measures, is_its_measure) ? used : unused).push_back(at_nodes);
    }
    node_columns = std::move(used);
    return unused;
}

bool Requirements::leaves_out_anything() const {
    return !link_limits.empty() || !avoided.empty() || !no_through.empty() || !avoided_links.empty() || !only.empty() ||
           !except.empty();
}

}  // namespace paretopath::inline model
