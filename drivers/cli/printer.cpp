#include "drivers/cli/printer.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include "paretopath/base/error.h"

namespace paretopath::cli {
namespace {

// A terminal gets only the ends of a table that is longer than a few screens. Both are even, for pairs.
constexpr std::size_t kMostRowsOnTerminal = 200;
constexpr std::size_t kRowsAtEachEnd = 20;

template <class Range, class Append>
void append_list(std::string& out, const Range& items, const Append& append) {
    out += '[';
    const char* separator = "";
    for (const auto& item : items) {
        out += std::exchange(separator, ", ");
        append(item);
    }
    out += ']';
}

Field hardware_counters_of(const Counters& work) {
    if (!work.has_events) {
        const std::string& refusal = CpuEvents::of_this_thread().refusal();
        return {"hardware_counters", Field::text, {"none: " + (refusal.empty() ? "they need --threads 1" : refusal)}};
    }
    std::vector<std::string> members;
    for (const auto& [name, count] : work.named_events()) members.push_back(fmt::format("\"{}\": {:.0f}", name, count));
    return literal_field("hardware_counters", fmt::format("{{{}}}", fmt::join(members, ", ")));
}

std::vector<Field> stats_of(const Counters& work) {
    std::vector<Field> fields;
    fields.reserve(kCountFields.size() + kPhaseNames.size() + 12);
    for (const auto& field : kCountFields)
        fields.push_back(literal_field(field.name, std::to_string(work.*field.member)));
    const double rate =
        work.quick_tests == 0 ? 0 : static_cast<double>(work.quick_hits) / static_cast<double>(work.quick_tests);
    fields.push_back(literal_field("quick_hit_rate", fmt::format("{:.4f}", rate)));
    const std::string set_sizes = fmt::format("[{}]", fmt::join(work.set_sizes, ", "));
    fields.push_back(literal_field("front_sizes", set_sizes));  // its name in version 1.0
    for (std::size_t phase = 0; phase < kPhaseNames.size(); ++phase) {
        fields.push_back(literal_field(fmt::format("seconds_{}", kPhaseNames[phase]),
                                       fmt::format("{:.6f}", work.phases[phase].seconds)));
    }
    fields.push_back(literal_field("search_threads", std::to_string(work.search_threads)));
    fields.push_back({"plan", Field::text, {work.plans}});
    for (const auto& [name, seconds] : work.parallelism.named_seconds())
        fields.push_back(literal_field(name, fmt::format("{:.6f}", seconds)));
    std::vector<std::string> speedups;
    for (const auto& [workers, seconds] : work.parallelism.simulated)
        speedups.push_back(fmt::format("\"{}\": {:.2f}", workers, seconds > 0 ? work.parallelism.work / seconds : 1));
    fields.push_back(literal_field("simulated_speedup", fmt::format("{{{}}}", fmt::join(speedups, ", "))));
    fields.push_back(literal_field("seconds_dominance", fmt::format("{:.6f}", work.seconds_dominance)));
    fields.push_back(literal_field("set_sizes", set_sizes));
    fields.push_back(hardware_counters_of(work));
    return fields;
}

std::string duration(double seconds) {
    return seconds >= 1      ? fmt::format("{:.2f} s", seconds)
           : seconds >= 1e-3 ? fmt::format("{:.1f} ms", seconds * 1e3)
                             : fmt::format("{:.0f} µs", seconds * 1e6);
}

// The header, the first and last rows, and between them how to see the rest.
std::string ends_of(TextRows table, bool of_pairs) {
    const std::size_t hidden = table.size() - 1 - 2 * kRowsAtEachEnd;
    table.erase(table.begin() + 1 + kRowsAtEachEnd, table.end() - kRowsAtEachEnd);
    std::string text = aligned(std::move(table));
    std::size_t middle = 0;
    for (std::size_t row = 0; row <= kRowsAtEachEnd; ++row) middle = text.find('\n', middle) + 1;
    return text.insert(
        middle,
        fmt::format(
            "... {} more {}; a file or a pipe gets all of them, as in `| less -S`, and so do --csv and --json\n",
            of_pairs ? hidden / 2 : hidden, of_pairs ? "pairs" : "paths"));
}

const Field* find_field(const std::vector<Field>& row, const std::string& name, std::size_t from) {
    const auto found = std::find_if(row.begin() + static_cast<std::ptrdiff_t>(std::min(from, row.size())), row.end(),
                                    [&](const Field& f) { return f.name == name; });
    return found == row.end() ? nullptr : &*found;
}

}  // namespace

void append_fields(std::string& out, const std::vector<Field>& fields) {
    for (const Field& field : fields) {
        append_json_string(out += ", ", field.name);
        out += ": ";
        if (field.type == Field::list) {
            append_list(out, field.values, [&](const std::string& value) { append_json_string(out, value); });
        } else if (field.type == Field::text) {
            append_json_string(out, field.values[0]);
        } else {
            out += field.values[0];
        }
    }
}

Printer::Printer(const Model& model, const solve::Problem& problem, std::string_view algorithm, const Options& options)
    : model_(model),
      problem_(problem),
      ids_(contains(problem.fields, "services") ? nullptr : model.graph.find_column("id")),
      algorithm_(algorithm),
      json_(options.has("json")),
      csv_(options.has("csv")),
      with_paths_(!options.has("no-paths")),
      stats_(options.has("stats")),
      on_terminal_(isatty(STDOUT_FILENO) != 0) {
    if (json_ && csv_) fail("--json and --csv exclude each other");
}

std::string Printer::format(std::size_t number, const Query& query, const Answer& answer) const {
    return json_  ? as_json(query, answer)
           : csv_ ? as_csv(number, query, answer)
                  : (number > 0 ? "\n" : "") + as_table(query, answer);
}

void Printer::append_json(std::string& out, const Query& query, const Path& path) const {
    const Graph& graph = model_.graph;
    append_json_string(out += "{\"target\": ", graph.nodes.name(path.target));
    if (path.source != kNone) append_json_string(out += ", \"source\": ", graph.nodes.name(path.source));
    if (with_paths_) {
        const auto nodes = nodes_along(graph, path.start(query), path.links);
        append_list(out += ", \"nodes\": ", nodes,
                    [&](NodeId node) { append_json_string(out, graph.nodes.name(node)); });
        if (!graph.nodes.labels.empty())
            append_list(out += ", \"labels\": ", nodes,
                        [&](NodeId node) { append_json_string(out, shown_name(node)); });
        append_list(out += ", \"links\": ", path.links,
                    [&](LinkId link) { append_decimal(out, graph.position(link), 0); });
        if (ids_ != nullptr) append_fields(out, {link_ids(path)});
    }
    out += ", \"values\": [";
    for (std::size_t d = 0; d < model_.criteria.size(); ++d) {
        if (d < model_.objectives) {
            out += d == 0 ? "" : ", ";
        } else {
            append_json_string(out += d == model_.objectives ? "], \"limited\": {" : ", ", model_.criteria[d].name);
            out += ": ";
        }
        model_.criteria[d].append_value(out, path.costs[d]);
    }
    out += model_.criteria.size() > model_.objectives ? '}' : ']';
    append_fields(out, path.fields);
    out += '}';
}

std::string Printer::as_json(const Query& query, const Answer& answer) const {
    std::string out = fmt::format(R"({{"status": "{}")", status_name(answer.status));
    if (!answer.reason.empty()) append_json_string(out += ", \"reason\": ", answer.reason);
    append_fields(out, answer.fields);
    out += fmt::format(R"(, "algorithm": "{}", "source": )", algorithm_);
    append_json_string(out, model_.graph.nodes.name(query.source));
    if (!query.other_sources.empty())
        append_list(out += ", \"sources\": ", sources_of(query),
                    [&](NodeId node) { append_json_string(out, model_.graph.nodes.name(node)); });
    const auto criteria = std::span(model_.criteria).first(model_.objectives);
    append_list(out += ", \"criteria\": ", criteria, [&](const Criterion& c) { append_json_string(out, c.name); });
    append_list(out += ", \"kinds\": ", criteria,
                [&](const Criterion& c) { append_json_string(out, kind_name(c.kind)); });
    out += fmt::format(", \"seconds\": {:.9f}", answer.seconds);
    if (stats_) {
        std::string fields;
        append_fields(fields, stats_of(answer.work));
        out += fmt::format(", \"stats\": {{{}}}", fields.substr(2));
    }
    if (problem_.answers_in_pairs) {
        append_list(out += ", \"pairs\": ", answer.pairs, [&](const Pair& pair) {
            out += fmt::format(R"({{"shared": {}, "cost": {})", pair.shared, model_.criteria[0].value_text(pair.cost));
            append_fields(out, pair.fields);
            append_list(out += ", \"paths\": ", pair.paths, [&](const Path& path) { append_json(out, query, path); });
            out += '}';
        });
    } else {
        append_list(out += ", \"paths\": ", answer.paths, [&](const Path& path) { append_json(out, query, path); });
    }
    return out += "}\n";
}

std::string Printer::shown_name(NodeId node) const {
    const Nodes& nodes = model_.graph.nodes;
    return nodes.label(node).empty() ? nodes.name(node) : std::string(nodes.label(node));
}

Field Printer::link_ids(const Path& path) const {
    Field ids{"link_ids", Field::list, {}};
    for (const LinkId link : path.links) ids.values.push_back(ids_->cell(link));
    return ids;
}

std::vector<std::string> Printer::column_names() const {
    std::vector<std::string> names;
    if (problem_.answers_in_pairs) names = {"pair", "shared", "pair_cost"};
    for (const Criterion& criterion : model_.criteria) names.push_back(criterion.name);
    for (std::string& name : split(problem_.fields, " ")) names.push_back(std::move(name));
    if (with_paths_) {
        if (ids_ != nullptr) names.emplace_back("link_ids");
        names.insert(names.end(), {"links", "nodes"});
    } else {
        names.emplace_back("target");
    }
    return names;
}

// In the order of column_names(); a field that the answer lacks is empty.
std::vector<Field> Printer::row(const Query& query, const Path& path, std::vector<Field> start) const {
    std::vector<Field> extras = path.fields;
    if (problem_.answers_in_pairs) {
        extras.insert(extras.end(), start.begin() + 3, start.end());
        start.resize(3);
    }
    for (std::size_t d = 0; d < model_.criteria.size(); ++d)
        start.push_back(literal_field("", model_.criteria[d].value_text(path.costs[d])));
    for (const std::string& name : split(problem_.fields, " ")) {
        const Field* field = find_field(extras, name, 0);
        start.push_back(field != nullptr ? *field : Field{});
    }
    const Graph& graph = model_.graph;
    const auto name = [&](NodeId node) {
        return csv_ || graph.nodes.label(node).empty()
                   ? graph.nodes.name(node)
                   : fmt::format("{} ({})", graph.nodes.label(node), graph.nodes.name(node));
    };
    Field links{"links", Field::list, {}};
    Field nodes{"nodes", Field::list, {}};
    if (!with_paths_) {
        start.push_back({"", Field::text, {name(path.target)}});
        return start;
    }
    for (const LinkId link : path.links) links.values.push_back(std::to_string(graph.position(link)));
    for (const NodeId node : nodes_along(graph, path.start(query), path.links)) nodes.values.push_back(name(node));
    if (ids_ != nullptr) start.push_back(link_ids(path));
    start.push_back({"", Field::text, {join(links.values, " ")}});
    start.push_back({"", Field::text, {join(nodes.values, " > ")}});
    return start;
}

std::vector<std::vector<Field>> Printer::rows(const Query& query, const Answer& answer) const {
    std::vector<std::vector<Field>> all;
    for (const Path& path : answer.paths) all.push_back(row(query, path, {}));
    for (std::size_t i = 0; i < answer.pairs.size(); ++i) {
        const Pair& pair = answer.pairs[i];
        std::vector<Field> start{literal_field("", std::to_string(i + 1)),
                                 literal_field("", std::to_string(pair.shared)),
                                 literal_field("", model_.criteria[0].value_text(pair.cost))};
        start.insert(start.end(), pair.fields.begin(), pair.fields.end());
        for (const Path& path : pair.paths) all.push_back(row(query, path, start));
    }
    return all;
}

std::string Printer::header() const {
    if (!csv_) return "";
    std::string out = "query,source,status,seconds";
    for (const std::string& name : column_names()) append_csv_text(out += ',', name);
    for (const Field& field : stats_ ? stats_of({}) : std::vector<Field>{}) out.append(",").append(field.name);
    return out + ",reason\n";
}

std::string Printer::as_csv(std::size_t number, const Query& query, const Answer& answer) const {
    auto all = rows(query, answer);
    if (all.empty()) all.emplace_back(column_names().size());
    std::string out;
    for (std::size_t i = 0; i < all.size(); ++i) {
        const std::vector<Field>& cells = all[i];
        const Path* path = !answer.paths.empty()   ? &answer.paths[i]
                           : !answer.pairs.empty() ? answer.pairs[i / 2].paths.data()
                                                   : nullptr;
        append_csv_text(out += fmt::format("{},", number),
                        model_.graph.nodes.name(path != nullptr ? path->start(query) : query.source));
        out += fmt::format(",{},{:.9f}", status_name(answer.status), answer.seconds);
        for (const Field& cell : cells)
            append_csv_text(out += ',', cell.type == Field::literal && cell.values == std::vector<std::string>{"null"}
                                            ? ""
                                            : join(cell.values, ";"));
        for (const Field& field : stats_ ? stats_of(answer.work) : std::vector<Field>{})
            append_csv_text(out += ',', field.values[0]);
        append_csv_text(out += ',', answer.reason);
        out += '\n';
    }
    return out;
}

std::string Printer::as_table(const Query& query, const Answer& answer) const {
    const std::size_t count = answer.paths.size() + answer.pairs.size();
    std::vector<std::string> sources;
    for (const NodeId source : sources_of(query)) sources.push_back(shown_name(source));
    std::string out =
        printable(fmt::format("From {}: {}, {} {}{} ({}, {}){}{}", join(sources, " or "), status_name(answer.status),
                              count, problem_.answers_in_pairs ? "pair" : "path", count == 1 ? "" : "s", algorithm_,
                              duration(answer.seconds), answer.reason.empty() ? "" : ": ", answer.reason)) +
        "\n";
    TextRows table{column_names()};
    for (const auto& cells : rows(query, answer)) {
        table.emplace_back();
        for (const Field& cell : cells) table.back().push_back(join(cell.values, ", "));
    }
    // A column that no row fills is left out.
    for (std::size_t c = table[0].size(); c-- > 0;) {
        if (!std::all_of(table.begin() + 1, table.end(), [&](const auto& cells) { return cells[c].empty(); })) continue;
        for (auto& cells : table) cells.erase(cells.begin() + static_cast<std::ptrdiff_t>(c));
    }
    if (on_terminal_ && table.size() - 1 > kMostRowsOnTerminal) {
        out += ends_of(std::move(table), problem_.answers_in_pairs);
    } else if (count > 0) {
        out += aligned(std::move(table));
    }
    TextRows facts;
    for (const auto& fields : {answer.fields, stats_ ? stats_of(answer.work) : std::vector<Field>{}}) {
        for (const Field& field : fields) {
            if (!field.values.empty()) facts.push_back({field.name + ":", join(field.values, ", ")});
        }
    }
    return out + aligned(std::move(facts));
}

}  // namespace paretopath::cli
