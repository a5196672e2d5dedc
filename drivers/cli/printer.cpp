#include "drivers/cli/printer.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include "paretopath/base/error.h"
#include "paretopath/model/path_values.h"

namespace paretopath::cli {
namespace {

// A terminal gets only the ends of a table that is longer than a few screens. Both are even, for pairs.
constexpr std::size_t kMostRowsOnTerminal = 200;
constexpr std::size_t kRowsAtEachEnd = 20;

template <class Range, class Append>
void append_list(std::string& out, std::string_view before, const Range& items, const Append& append) {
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

// A row is a path, and a pair has two.
std::size_t row_count(const Answer& answer) { return answer.paths.size() + 2 * answer.pairs.size(); }

const Path& path_in_row(const Answer& answer, std::size_t row) {
    return answer.pairs.empty() ? answer.paths[row] : answer.pairs[row / 2].paths[row % 2];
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

void Printer::write(std::size_t number, const Query& query, const Answer& answer, const Sink& sink) const {
    Output output(sink);
    if (json_) {
        write_json(query, answer, output);
    } else if (csv_) {
        write_csv(number, query, answer, output);
    } else {
        if (number > 0) output.text = "\n";
        write_table(query, answer, output);
    }
    output.pass_on();
}

void Printer::append_json(std::string& out, const Query& query, const Answer& answer, const Path& path) const {
    const std::vector<Criterion>& criteria = model_.criteria_in(answer);
    const Graph& graph = model_.graph;
    append_json_string(out, "{\"target\": ", graph.nodes.name(path.target));
    if (path.source != kNone) append_json_string(out, ", \"source\": ", graph.nodes.name(path.source));
    if (with_paths_) {
        const auto nodes = nodes_along(graph, path.start(query), path.links);
        append_list(out, ", \"nodes\": ", nodes, [&](NodeId node) { append_json_string(out, graph.nodes.name(node)); });
        if (!graph.nodes.labels.empty())
            append_list(out, ", \"labels\": ", nodes, [&](NodeId node) { append_json_string(out, shown_name(node)); });
        append_list(out, ", \"links\": ", path.links,
                    [&](LinkId link) { append_decimal(out, graph.position(link), 0); });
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
        append_list(out, ", \"paths\": ", answer.paths, append_path);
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

std::vector<Field> Printer::row(const Query& query, const Answer& answer, std::span<const std::uint32_t> dimensions,
                                std::size_t number) const {
    const std::vector<Criterion>& own = model_.criteria_in(answer);
    const Path& path = path_in_row(answer, number);
    std::vector<Field> cells;
    const std::vector<Field>* fields = &path.fields;
    if (problem_.answers_in_pairs) {
        const Pair& pair = answer.pairs[number / 2];
        cells = {literal_field("", std::to_string(number / 2 + 1)), literal_field("", std::to_string(pair.shared)),
                 literal_field("", own[0].value_text(pair.cost))};
        fields = &pair.fields;
    }
    for (const std::uint32_t d : dimensions) {
        Field& cell = cells.emplace_back();
        if (d != kNone) append_value_of(cell.values.emplace_back(), model_, own[d], d, path.start(query), path);
    }
    for (const std::string& name : field_names_) {
        const Field* field = find_field(*fields, name);
        cells.push_back(field != nullptr ? *field : Field{});
    }
    const Graph& graph = model_.graph;
    const auto name = [&](NodeId node) {
        return csv_ || graph.nodes.label(node).empty()
                   ? graph.nodes.name(node)
                   : fmt::format("{} ({})", graph.nodes.label(node), graph.nodes.name(node));
    };
    if (!with_paths_) {
        cells.push_back({"", Field::text, {name(path.target)}});
        return cells;
    }
    std::vector<std::string> links;
    std::vector<std::string> nodes;
    for (const LinkId link : path.links) links.push_back(std::to_string(graph.position(link)));
    for (const NodeId node : nodes_along(graph, path.start(query), path.links)) nodes.push_back(name(node));
    if (ids_ != nullptr) cells.push_back(link_ids(path));
    cells.push_back({"", Field::text, {join(links, " ")}});
    cells.push_back({"", Field::text, {join(nodes, " > ")}});
    return cells;
}

std::string Printer::header() const {
    if (!csv_) return "";
    std::string out = "query,source,status,seconds";
    for (const std::string& name : column_names()) append_cell(out, name);
    for (const Field& field : stats_ ? stats_of({}) : std::vector<Field>{}) out.append(",").append(field.name);
    return out + ",reason\n";
}

void Printer::write_csv(std::size_t number, const Query& query, const Answer& answer, Output& output) const {
    std::string& out = output.text;
    const bool found = answer.has_paths();
    const std::vector<std::uint32_t> dimensions = dimensions_in(answer);
    for (std::size_t i = 0; i < (found ? row_count(answer) : 1); ++i) {
        const std::vector<Field> cells =
            found ? row(query, answer, dimensions, i) : std::vector<Field>(column_names().size());
        out += std::to_string(number);
        append_cell(out, model_.graph.nodes.name(found ? path_in_row(answer, i).start(query) : query.source));
        out += fmt::format(",{},{:.9f}", status_name(answer.status), answer.seconds);
        for (const Field& cell : cells)
            append_cell(out, cell.type == Field::literal && cell.values == std::vector<std::string>{"null"}
                                 ? ""
                                 : join(cell.values, ";"));
        for (const Field& field : stats_ ? stats_of(answer.work) : std::vector<Field>{})
            append_cell(out, field.values[0]);
        append_cell(out, answer.reason);
        out += '\n';
        output.pass_on_if_long();
    }
}

// The rows are made twice, for the columns' widths and for the text, but the first few thousand are kept.
void Printer::write_rows(const Query& query, const Answer& answer, Output& output) const {
    constexpr std::size_t kRowsKept = 4096;
    const std::size_t all = row_count(answer);
    const std::size_t hidden = on_terminal_ && all > kMostRowsOnTerminal ? all - 2 * kRowsAtEachEnd : 0;
    const std::vector<std::uint32_t> dimensions = dimensions_in(answer);
    const auto shown_row = [&](std::size_t i) {
        std::vector<std::string> cells;
        for (const Field& cell : row(query, answer, dimensions, i < kRowsAtEachEnd ? i : i + hidden))
            cells.push_back(printable(join(cell.values, ", ")));
        return cells;
    };
    ColumnWidths widths;
    TextRows kept;
    for (std::size_t i = 0; i < all - hidden; ++i) {
        std::vector<std::string> cells = shown_row(i);
        widths.fit(cells);
        if (i < kRowsKept) kept.push_back(std::move(cells));
    }
    std::vector<std::string> header = column_names();
    for (std::size_t c = 0; c < header.size(); ++c) {
        header[c] = printable(header[c]);
        if (widths.is_empty(c)) widths.leave_out(c);
    }
    widths.fit(header);
    widths.append(output.text, header);
    for (std::size_t i = 0; i < all - hidden; ++i) {
        if (hidden > 0 && i == kRowsAtEachEnd) {
            output.text += fmt::format(
                "... {} more {}; a file or a pipe gets all of them, as in `| less -S`, and so do --csv and --json\n",
                problem_.answers_in_pairs ? hidden / 2 : hidden, problem_.answers_in_pairs ? "pairs" : "paths");
        }
        widths.append(output.text, i < kRowsKept ? std::move(kept[i]) : shown_row(i));
        output.pass_on_if_long();
    }
}

void Printer::write_table(const Query& query, const Answer& answer, Output& output) const {
    const std::size_t count = answer.paths.size() + answer.pairs.size();
    std::vector<std::string> sources;
    for (const NodeId source : sources_of(query)) sources.push_back(shown_name(source));
    output.text +=
        printable(fmt::format("From {}: {}, {} {}{} ({}, {}){}{}", join(sources, " or "), status_name(answer.status),
                              count, problem_.answers_in_pairs ? "pair" : "path", count == 1 ? "" : "s", algorithm_,
                              duration(answer.seconds), answer.reason.empty() ? "" : ": ", answer.reason)) +
        "\n";
    if (count > 0) write_rows(query, answer, output);
    TextRows facts;
    for (const auto& fields : {answer.fields, stats_ ? stats_of(answer.work) : std::vector<Field>{}}) {
        for (const Field& field : fields) {
            if (!field.values.empty()) facts.push_back({field.name + ":", join(field.values, ", ")});
        }
    }
    output.text += aligned(std::move(facts));
}

}  // namespace paretopath::cli
