#include "drivers/cli/printer.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include "drivers/cli/number_lists.h"
#include "drivers/cli/set_statistics.h"
#include "paretopath/base/error.h"
#include "paretopath/model/path_values.h"
#include "paretopath/search/path_reader.h"

namespace paretopath::cli {
namespace {

// A terminal gets only the ends of a table that is longer than a few screens. Both are even, for pairs.
constexpr std::size_t kMostRowsOnTerminal = 200;
constexpr std::size_t kRowsAtEachEnd = 20;

template <class Range, class Append>
void append_list(std::string& out, std::string_view before, Range&& items, const Append& append) {
    out += before;
    out += '[';
    const char* separator = "";
    for (const auto& item : items) {
        out += separator;
        separator = ", ";
        append(item);
    }
    out += ']';
}

// Appends a further cell to a CSV row.
void append_cell(std::string& out, std::string_view text) {
    out += ',';
    append_csv_text(out, text);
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
    fields.push_back(literal_field("set_sizes", fmt::format("[{}]", fmt::join(work.set_sizes, ", "))));
    fields.push_back(hardware_counters_of(work));
    return fields;
}

std::string duration(double seconds) {
    return seconds >= 1      ? fmt::format("{:.2f} s", seconds)
           : seconds >= 1e-3 ? fmt::format("{:.1f} ms", seconds * 1e3)
                             : fmt::format("{:.0f} µs", seconds * 1e6);
}

std::string counted(std::uint64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace

void append_fields(std::string& out, const std::vector<Field>& fields) {
    for (const Field& field : fields) {
        append_json_string(out, ", ", field.name);
        out += ": ";
        if (field.type == Field::list) {
            append_list(out, "", field.values, [&](const std::string& value) { append_json_string(out, value); });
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
      field_names_(split(problem.fields, " ")),
      algorithm_(algorithm),
      json_(options.has("json")),
      csv_(options.has("csv")),
      with_paths_(!options.has("no-paths")),
      stats_(options.has("stats")),
      counts_(options.has("counts")),
      on_terminal_(isatty(STDOUT_FILENO) != 0) {
    if (json_ && csv_) fail("--json and --csv exclude each other");
}

class Printer::Output {
public:
    explicit Output(const Sink& sink) : sink_(sink) {}

    void pass_on() {
        sink_(text);
        text.clear();
    }
    void pass_on_if_long() {
        constexpr std::size_t kBytesOfAPiece = 1 << 20;
        if (text.size() >= kBytesOfAPiece) pass_on();
    }

    std::string text;

private:
    const Sink& sink_;
};

// Goes through the rows of an answer. A row is a path, and a pair has two.
class Printer::Rows {
public:
    explicit Rows(const Answer& answer)
        : pairs_(answer.pairs), paths_(answer), count_(answer.path_count() + 2 * pairs_.size()) {}

    std::size_t number() const { return number_; }
    bool done() const { return number_ == count_; }
    const Path& path() { return pairs_.empty() ? paths_.current() : pairs_[number_ / 2].paths[number_ % 2]; }
    void advance() {
        if (pairs_.empty()) paths_.advance();
        ++number_;
    }

private:
    std::span<const Pair> pairs_;
    PathReader paths_;
    std::size_t count_, number_ = 0;
};

void Printer::write(std::size_t number, const Query& query, const Answer& answer, const Sink& sink) const {
    Output output(sink);
    if (json_) {
        write_json(query, answer, output);
    } else if (csv_ && counts_ && answer.has_paths()) {
        write_counts_as_csv(number, query, answer, output);
    } else if (csv_) {
        write_csv(number, query, answer, output);
    } else {
        if (number > 0) output.text = "\n";
        write_table(query, answer, output);
    }
    output.pass_on();
}

void Printer::append_nodes_as_json(std::string& out, std::span<const NodeId> nodes) const {
    const Nodes& all = model_.graph.nodes;
    if (!all.names.empty())
        return append_list(out, "", nodes, [&](NodeId node) { append_json_string(out, all.names[node]); });
    out += "[\"";
    append_numbers(out, nodes, "\", \"", [&](NodeId node) { return all.first_number + node; });
    out += "\"]";
}

void Printer::append_nodes_as_text(std::string& out, std::span<const NodeId> nodes) const {
    constexpr std::string_view kSeparator = " > ";
    const Nodes& all = model_.graph.nodes;
    const bool with_labels = !csv_ && !all.labels.empty();
    if (all.names.empty() && !with_labels)
        return append_numbers(out, nodes, kSeparator, [&](NodeId node) { return all.first_number + node; });
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        if (i > 0) out += kSeparator;
        const std::string_view label = with_labels ? all.label(nodes[i]) : "";
        out += label.empty() ? all.name(nodes[i]) : fmt::format("{} ({})", label, all.name(nodes[i]));
    }
}

void Printer::append_links(std::string& out, const Path& path, std::string_view separator) const {
    append_numbers(out, path.links, separator, [&](LinkId link) { return model_.graph.position(link); });
}

void Printer::append_json(std::string& out, const Query& query, const Answer& answer, const Path& path) const {
    const std::vector<Criterion>& criteria = model_.criteria_in(answer);
    const Graph& graph = model_.graph;
    append_json_string(out, "{\"target\": ", graph.nodes.name(path.target));
    if (path.source != kNone) append_json_string(out, ", \"source\": ", graph.nodes.name(path.source));
    if (with_paths_) {
        const auto nodes = nodes_along(graph, path.start(query), path.links);
        out += ", \"nodes\": ";
        append_nodes_as_json(out, nodes);
        if (!graph.nodes.labels.empty())
            append_list(out, ", \"labels\": ", nodes, [&](NodeId node) { append_json_string(out, shown_name(node)); });
        out += ", \"links\": [";
        append_links(out, path, ", ");
        out += ']';
        if (ids_ != nullptr) append_fields(out, {link_ids(path)});
    }
    out += ", \"values\": [";
    for (std::size_t d = 0; d < criteria.size(); ++d) {
        if (d < model_.objectives) {
            out += d == 0 ? "" : ", ";
        } else {
            append_json_string(out, d == model_.objectives ? "], \"limited\": {" : ", ", criteria[d].name);
            out += ": ";
        }
        append_value_of(out, model_, criteria[d], d, path.start(query), path);
    }
    out += criteria.size() > model_.objectives ? '}' : ']';
    append_fields(out, path.fields);
    out += '}';
}

void Printer::write_json(const Query& query, const Answer& answer, Output& output) const {
    std::string& out = output.text;
    out += fmt::format(R"({{"status": "{}")", status_name(answer.status));
    if (!answer.reason.empty()) append_json_string(out, ", \"reason\": ", answer.reason);
    append_fields(out, answer.fields);
    out += fmt::format(R"(, "algorithm": "{}", "source": )", algorithm_);
    append_json_string(out, model_.graph.nodes.name(query.source));
    if (!query.other_sources.empty())
        append_list(out, ", \"sources\": ", sources_of(query),
                    [&](NodeId node) { append_json_string(out, model_.graph.nodes.name(node)); });
    const auto criteria = std::span(model_.criteria).first(model_.objectives);
    append_list(out, ", \"criteria\": ", criteria, [&](const Criterion& c) { append_json_string(out, c.name); });
    append_list(out, ", \"kinds\": ", criteria,
                [&](const Criterion& c) { append_json_string(out, kind_name(c.kind)); });
    out += fmt::format(", \"seconds\": {:.9f}", answer.seconds);
    if (stats_) {
        std::string fields;
        append_fields(fields, stats_of(answer.work));
        out += fmt::format(", \"stats\": {{{}}}", fields.substr(2));
    }
    if (answer.sets) out += ", \"sets\": " + sets_as_json(*answer.sets);
    const auto append_path = [&](const Path& path) {
        append_json(out, query, answer, path);
        output.pass_on_if_long();
    };
    if (problem_.answers_in_pairs) {
        append_list(out, ", \"pairs\": ", answer.pairs, [&](const Pair& pair) {
            out += fmt::format(R"({{"shared": {}, "cost": {})", pair.shared,
                               model_.criteria_in(answer)[0].value_text(pair.cost));
            append_fields(out, pair.fields);
            append_list(out, ", \"paths\": ", pair.paths, append_path);
            out += '}';
        });
    } else {
        append_list(out, ", \"paths\": ", PathReader(answer), append_path);
    }
    out += "}\n";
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
    if (counts_) return {"target", "labels", "hops"};
    std::vector<std::string> names;
    if (problem_.answers_in_pairs) names = {"pair", "shared", "pair_cost"};
    for (const Criterion& criterion : model_.criteria) names.push_back(criterion.name);
    names.insert(names.end(), field_names_.begin(), field_names_.end());
    if (with_paths_) {
        if (ids_ != nullptr) names.emplace_back("link_ids");
        names.insert(names.end(), {"links", "nodes"});
    } else {
        names.emplace_back("target");
    }
    return names;
}

std::vector<std::uint32_t> Printer::dimensions_in(const Answer& answer) const {
    const std::vector<Criterion>& own = model_.criteria_in(answer);
    std::vector<std::uint32_t> dimensions;
    for (std::uint32_t c = 0; c < model_.criteria.size(); ++c) {
        const Criterion& column = model_.criteria[c];
        const auto is_it = [&](const Criterion& mine) { return mine.kind == column.kind && mine.name == column.name; };
        const auto d =
            c < model_.objectives ? c : static_cast<std::uint32_t>(std::ranges::find_if(own, is_it) - own.begin());
        dimensions.push_back(d < own.size() ? d : kNone);
    }
    return dimensions;
}

std::string Printer::cell_of(const Field& field) const {
    if (csv_ && field.type == Field::literal && field.values[0] == "null") return "";
    return join(field.values, csv_ ? ";" : ", ");
}

void Printer::fill_row(const Query& query, const Answer& answer, std::span<const std::uint32_t> dimensions, Rows& rows,
                       std::vector<std::string>& cells) const {
    const std::vector<Criterion>& own = model_.criteria_in(answer);
    const Path& path = rows.path();
    for (std::string& old : cells) old.clear();
    auto cell = cells.begin();
    const std::vector<Field>* fields = &path.fields;
    if (problem_.answers_in_pairs) {
        const Pair& pair = answer.pairs[rows.number() / 2];
        cell[0] = std::to_string(rows.number() / 2 + 1);
        cell[1] = std::to_string(pair.shared);
        cell[2] = own[0].value_text(pair.cost);
        cell += 3;
        fields = &pair.fields;
    }
    for (const std::uint32_t d : dimensions) {
        if (d != kNone) append_value_of(*cell, model_, own[d], d, path.start(query), path);
        if (csv_ && *cell == "null") cell->clear();
        ++cell;
    }
    for (const std::string& name : field_names_) {
        if (const Field* field = find_field(*fields, name)) *cell = cell_of(*field);
        ++cell;
    }
    if (!with_paths_) return append_nodes_as_text(cells.back(), {&path.target, 1});
    if (ids_ != nullptr) *cell = cell_of(link_ids(path));
    append_links(cells[cells.size() - 2], path, " ");
    append_nodes_as_text(cells.back(), nodes_along(model_.graph, path.start(query), path.links));
}

std::string Printer::header() const {
    if (!csv_) return "";
    std::string out = "query,source,status,seconds";
    for (const std::string& name : column_names()) append_cell(out, name);
    for (const Field& field : stats_ ? stats_of({}) : std::vector<Field>{}) out.append(",").append(field.name);
    return out + ",reason\n";
}

std::pair<std::string, std::string> Printer::shared_cells(const Answer& answer) const {
    std::string last;
    for (const Field& field : stats_ ? stats_of(answer.work) : std::vector<Field>{}) append_cell(last, field.values[0]);
    append_cell(last, answer.reason);
    return {fmt::format(",{},{:.9f}", status_name(answer.status), answer.seconds), last + "\n"};
}

void Printer::write_csv(std::size_t number, const Query& query, const Answer& answer, Output& output) const {
    std::string& out = output.text;
    const std::string query_number = std::to_string(number);
    const std::pair<std::string, std::string> shared = shared_cells(answer);
    std::vector<std::string> cells(column_names().size());
    const auto append_row = [&](NodeId source) {
        out += query_number;
        append_cell(out, model_.graph.nodes.name(source));
        out += shared.first;
        for (const std::string& cell : cells) append_cell(out, cell);
        out += shared.second;
        output.pass_on_if_long();
    };
    if (!answer.has_paths()) return append_row(query.source);
    const std::vector<std::uint32_t> dimensions = dimensions_in(answer);
    for (Rows rows(answer); !rows.done(); rows.advance()) {
        fill_row(query, answer, dimensions, rows, cells);
        append_row(rows.path().start(query));
    }
}

// There is a row for each node that has a path. It names the query's first source, since its paths may start at any.
void Printer::write_counts_as_csv(std::size_t number, const Query& query, const Answer& answer, Output& output) const {
    const Nodes& nodes = model_.graph.nodes;
    const auto [after_source, last] = shared_cells(answer);
    std::string first = std::to_string(number);
    append_cell(first, nodes.name(query.source));
    first += after_source;
    for (NodeId node = 0; node < answer.node_counts.size(); ++node) {
        const NodeCount count = answer.node_counts[node];
        if (count.labels == 0) continue;
        output.text += first;
        append_cell(output.text, nodes.name(node));
        output.text += fmt::format(",{},{}{}", count.labels, count.hops, last);
        output.pass_on_if_long();
    }
}

// The rows are made twice, first for the columns' widths and then for the text.
void Printer::write_rows(const Query& query, const Answer& answer, Output& output) const {
    const std::size_t all = answer.path_count() + 2 * answer.pairs.size();
    const std::size_t hidden = on_terminal_ && all > kMostRowsOnTerminal ? all - 2 * kRowsAtEachEnd : 0;
    const std::vector<std::uint32_t> dimensions = dimensions_in(answer);
    std::vector<std::string> header = column_names();
    std::vector<std::string> cells(header.size());
    const auto for_each_shown_row = [&](const auto& visit) {
        for (Rows rows(answer); !rows.done(); rows.advance()) {
            if (rows.number() >= kRowsAtEachEnd && rows.number() < kRowsAtEachEnd + hidden) continue;
            fill_row(query, answer, dimensions, rows, cells);
            for (std::string& cell : cells) cell = printable(cell);
            visit(rows.number());
        }
    };
    ColumnWidths widths;
    for_each_shown_row([&](std::size_t) { widths.fit(cells); });
    for (std::size_t c = 0; c < header.size(); ++c) {
        header[c] = printable(header[c]);
        if (widths.is_empty(c)) widths.leave_out(c);
    }
    widths.fit(header);
    widths.append(output.text, header);
    for_each_shown_row([&](std::size_t number) {
        if (hidden > 0 && number == kRowsAtEachEnd + hidden) {
            output.text += fmt::format(
                "... {} more {}; a file or a pipe gets all of them, as in `| less -S`, and so do --csv and --json\n",
                problem_.answers_in_pairs ? hidden / 2 : hidden, problem_.answers_in_pairs ? "pairs" : "paths");
        }
        widths.append(output.text, cells);
        output.pass_on_if_long();
    });
}

void Printer::write_table(const Query& query, const Answer& answer, Output& output) const {
    const std::size_t count = answer.path_count() + answer.pairs.size();
    const std::string found = answer.sets
                                  ? counted(answer.sets->labels, "path") + " to " + counted(answer.sets->nodes, "node")
                                  : counted(count, problem_.answers_in_pairs ? "pair" : "path");
    std::vector<std::string> sources;
    for (const NodeId source : sources_of(query)) sources.push_back(shown_name(source));
    output.text +=
        printable(fmt::format("From {}: {}, {} ({}, {}){}{}", join(sources, " or "), status_name(answer.status), found,
                              algorithm_, duration(answer.seconds), answer.reason.empty() ? "" : ": ", answer.reason)) +
        "\n";
    if (count > 0) write_rows(query, answer, output);
    if (answer.sets) output.text += sets_as_text(*answer.sets);
    TextRows facts;
    for (const auto& fields : {answer.fields, stats_ ? stats_of(answer.work) : std::vector<Field>{}}) {
        for (const Field& field : fields) {
            if (!field.values.empty()) facts.push_back({field.name + ":", join(field.values, ", ")});
        }
    }
    output.text += aligned(std::move(facts));
}

}  // namespace paretopath::cli
