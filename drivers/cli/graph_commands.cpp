// info, convert and generate.
#include <algorithm>

#include "drivers/cli/commands.h"
#include "drivers/cli/text_table.h"
#include "paretopath/base/decimal.h"
#include "paretopath/base/system/machine.h"
#include "paretopath/generate/models.h"
#include "paretopath/graph/components.h"
#include "paretopath/graph/ways.h"
#include "paretopath/io/graph_files.h"
#include "paretopath/solve/load.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/threads.h"

namespace paretopath::cli {
namespace {

constexpr OptionSpec kOutput{
    "output", OptionSpec::single, "FILE",
    "where to write: .csv, .gr, .brite, .graphml or .ppg (binary); - for CSV on standard output"};

struct ColumnSummary {
    std::string least, most;  // empty without any number
    std::size_t gaps = 0;
};

ColumnSummary summarise(const Column& column) {
    ColumnSummary summary;
    // Rounding keeps the order, so the numbers themselves decide only between equal values.
    const auto is_below = [&](LinkId a, LinkId b) {
        if (column.values[a] != column.values[b]) return column.values[a] < column.values[b];
        return !column.unrounded.empty() && std::is_lt(compare(column.exact(a), column.exact(b)));
    };
    LinkId least = kNone;
    LinkId most = kNone;
    for (LinkId link = 0; link < column.values.size(); ++link) {
        if (column.values[link] == Column::kNoNumber) {
            ++summary.gaps;
            continue;
        }
        if (least == kNone || is_below(link, least)) least = link;
        if (most == kNone || is_below(most, link)) most = link;
    }
    if (least == kNone) return summary;
    summary.least = format_decimal(column.number(least));
    summary.most = format_decimal(column.number(most));
    return summary;
}

void append_places(std::string& out, const Nodes& nodes) {
    out += fmt::format(R"(, "geographic": {}, "places": {{)", nodes.geographic);
    for (NodeId node = 0; node < nodes.count; ++node) {
        if (!nodes.placed(node)) continue;
        append_json_string(out, out.back() == '{' ? "" : ", ", nodes.name(node));
        out += fmt::format(": [{}, {}]", nodes.x[node], nodes.y[node]);
    }
    out += '}';
}

// The counts that only some graphs have.
std::vector<std::pair<std::string_view, std::size_t>> further_counts(const Graph& graph) {
    std::vector<std::pair<std::string_view, std::size_t>> counts;
    if (!graph.ways.empty()) {
        counts = {{"one_way", count_links(graph, kOnward) + count_links(graph, kBack)},
                  {"two_way", count_links(graph, kBothWays)},
                  {"closed", count_links(graph, kClosed)}};
    }
    if (!graph.nodes.no_through.empty()) counts.emplace_back("zones", graph.nodes.no_through.size());
    return counts;
}

Graph loaded(const Arguments& arguments) {
    return solve::load_graph(paths_of(arguments), solve::graph_options().read(arguments.options));
}

int info(const Arguments& arguments) {
    const Graph graph = loaded(arguments);
    for (const std::string& note : graph.notes) print_note(note);
    std::size_t loops = 0;
    for (LinkId link = 0; link < graph.link_count(); ++link) loops += graph.tail[link] == graph.head[link] ? 1 : 0;
    const std::size_t components = component_count(graph);
    if (!arguments.options.has("json")) {
        if (arguments.options.has("places")) fail("--places needs --json");
        print(fmt::format("nodes       {}\nlinks       {}\ndirected    {}\ncomponents  {}\nself_loops  {}\n",
                          graph.nodes.count, graph.link_count(), graph.directed ? "yes" : "no", components, loops));
        for (const auto& [name, count] : further_counts(graph)) print(fmt::format("{:<12}{}\n", name, count));
        TextRows rows{{"column", "min", "max", "links without a number"}};
        for (const Column& column : graph.columns) {
            const ColumnSummary s = summarise(column);
            rows.push_back({column.name, s.least, s.most,
                            fmt::format("{}{}{}", s.gaps, column.gap_cause.empty() ? "" : ": ", column.gap_cause)});
        }
        if (rows.size() > 1) print("\n" + aligned(rows));
        return kSuccess;
    }
    std::string out =
        fmt::format(R"({{"nodes": {}, "links": {}, "directed": {}, "components": {}, "self_loops": {}, "columns": [)",
                    graph.nodes.count, graph.link_count(), graph.directed, components, loops);
    for (const Column& column : graph.columns) {
        const ColumnSummary s = summarise(column);
        append_json_string(out, out.back() == '[' ? "{\"name\": " : ", {\"name\": ", column.name);
        out += fmt::format(R"(, "min": {}, "max": {}, "missing": {})", s.least.empty() ? "null" : s.least,
                           s.most.empty() ? "null" : s.most, s.gaps);
        if (!column.gap_cause.empty()) append_json_string(out, ", \"why_missing\": ", column.gap_cause);
        if (!column.way_back.empty()) append_json_string(out, ", \"way_back\": ", column.way_back);
        out += '}';
    }
    out += ']';
    for (const auto& [name, count] : further_counts(graph)) out += fmt::format(R"(, "{}": {})", name, count);
    if (arguments.options.has("places")) append_places(out, graph.nodes);
    print(out + "}\n");
    return kSuccess;
}

int write(const Arguments& arguments, const std::function<Graph()>& make) {
    const solve::ThreadBudget threads(solve::run_options().read(arguments.options).threads.value_or(usable_cpus()));
    const std::string& output = arguments.options.text("output");
    io::require_writable_format(output);
    const Graph graph = make();
    for (const std::string& note : graph.notes) print_note(note);
    for (const std::string& loss : io::write_graph(graph, output)) print_note(loss);
    return kSuccess;
}

Graph generated(const Arguments& arguments) {
    Options own = arguments.options;
    own.erase("output");
    own.erase("threads");
    return solve::generate_adjusted(arguments.words[0], own);
}

}  // namespace

Command info_command() {
    return {"info",
            "Counts and column ranges of a graph",
            {"GRAPH..."},
            {{"Output", {kJsonOption, {"places", OptionSpec::flag, "", "add the nodes' coordinates to the JSON"}}},
             {"Graph", solve::graph_options().specs()}},
            "Example:\n  paretopath info topology.gml",
            info};
}

Command convert_command() {
    return {"convert",
            "Write a graph in another format",
            {"GRAPH..."},
            {{"Output", {kOutput, solve::run_options().spec("threads")}}, {"Graph", solve::graph_options().specs()}},
            "Example:\n  paretopath convert distance.gr.gz time.gr.gz -o roads.ppg",
            [](const Arguments& arguments) { return write(arguments, [&] { return loaded(arguments); }); }};
}

Command generate_command() {
    TextRows models;
    for (const generate::GraphModel& model : generate::graph_models())
        models.push_back({"", std::string(model.name), std::string(model.summary)});
    models.push_back({"", "FILE.conf", "a BRITE configuration"});
    return {"generate",
            "Write a random graph",
            {"MODEL"},
            {{"Output", {kOutput, solve::run_options().spec("threads")}},
             {"Model", solve::generator_options().specs()},
             {"Afterwards", {solve::graph_options().spec("largest-component"), solve::graph_options().spec("assign")}}},
            "Models:\n" + aligned(models) +
                "\nExample:\n  paretopath generate barabasi --nodes 10000 --seed 1 -o graph.csv",
            [](const Arguments& arguments) { return write(arguments, [&] { return generated(arguments); }); }};
}

}  // namespace paretopath::cli
