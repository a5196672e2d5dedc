#include "drivers/sweep/side_tasks.h"

#include <unistd.h>

#include <algorithm>

#include "drivers/common/projection.h"
#include "paretopath/base/options/values.h"
#include "paretopath/base/text.h"
#include "paretopath/cluster/stop.h"
#include "paretopath/results/file/result_reader.h"
#include "paretopath/solve/runner.h"
#include "paretopath/study/queries.h"
#include "paretopath/sweep/across_ranks/one_to_all_benchmark.h"
#include "paretopath/sweep/external/solver_protocol.h"
#include "paretopath/sweep/prepare/study_record.h"

namespace paretopath::cli {
namespace {

// Reads the study for a side task. That runs none of the study's commands, so it needs no --allow-commands.
study::Study study_to_look_at(const Arguments& arguments) {
    sweep::SweepOptions options = sweep_options(arguments);
    options.study_options.allow_commands = true;
    return sweep::read_study(options);
}

const study::Cell& cell_named(const study::Study& study, const std::string& name) {
    const auto cell = std::ranges::find(study.cells, name, &study::Cell::name);
    if (cell == study.cells.end()) fail("{}: there is no cell {}; --dry-run lists them", study.file, quote(name));
    return *cell;
}

void print_plan(const Arguments& arguments) {
    const study::Study study = sweep::read_study(sweep_options(arguments));
    study::GraphCache graphs;
    const sweep::InputSummary summary = sweep::inspect(study, graphs);
    for (const std::string& note : summary.notes) print_note(note);
    std::uint64_t solves = 0;
    for (std::size_t i = 0; i < study.cells.size(); ++i) {
        const study::Cell& cell = study.cells[i];
        const sweep::CellSummary& found = summary.cells[i];
        std::vector<std::string> names(cell.variants.size());
        std::ranges::transform(cell.variants, names.begin(), &study::AlgorithmVariant::name);
        print(fmt::format("{}\n  {} by {} on {} nodes and {} links{}\n  {} {}, {} + {} times each with {}\n",
                          printable(cell.name), cell.problem->name, printable(join(found.criteria, ", ")), found.nodes,
                          found.links, cell.stand_in ? " (a stand-in)" : "", found.tasks,
                          cell.replay ? "streams" : "queries", cell.warmup, cell.repetitions, join(names, "; ")));
        solves += found.tasks * cell.variants.size() * (cell.warmup + cell.repetitions);
    }
    print(fmt::format("{} cells, {} solves\n", study.cells.size(), solves));
}

void print_queries(const Arguments& arguments) {
    const study::Study study = study_to_look_at(arguments);
    const study::Cell& cell = cell_named(study, arguments.options.text("list-queries"));
    if (cell.replay) fail("{}: {} replays requests, and has no queries", study.file, quote(cell.name));
    cell.explain_errors([&] {
        study::GraphCache graphs;
        const Graph graph = sweep::find_parts(cell).exist() ? sweep::outline_model(cell).graph : graphs.get(cell);
        const study::Queries queries(cell, graph);
        study::Queries::Cursor cursor(queries);
        const bool to_terminal = isatty(STDOUT_FILENO) != 0;  // a file must have the names as --queries reads them
        for (std::uint64_t i = 0; i < queries.size(); ++i) {
            cluster::stop_if_requested();
            const std::string line = study::query_line(graph, cursor.at(i));
            print((to_terminal ? printable(line) : line) + '\n');
        }
    });
}

void write_graph(const Arguments& arguments) {
    const study::Study study = study_to_look_at(arguments);
    const study::Cell& cell = cell_named(study, arguments.options.text("write-graph"));
    const std::filesystem::path output = arguments.options.text("output", "-");
    if (output != "-" && output.extension() != ".gr") fail("{}: the graph is a .gr file", output.string());
    cell.explain_errors([&] {
        study::GraphCache graphs;
        const Model model = solve::build_model(*cell.problem, graphs.get(cell), cell.request);
        sweep::write_protocol_graph(model, output);
        print_note("{kinds} is " + sweep::protocol_kinds(model));
    });
}

void write_snapshot(const Arguments& arguments) {
    const std::filesystem::path unfinished = arguments.options.text("snapshot");
    const std::filesystem::path output = arguments.options.text("output");
    results::require_regular_output(output);
    const bool is_the_result = weakly_canonical(absolute(output)) == weakly_canonical(absolute(unfinished));
    if (is_the_result || (exists(output) && !results::read_earlier_result(output).fingerprint.ends_with("unfinished")))
        fail("{}: a snapshot may replace only another snapshot", output.string());
    const std::filesystem::path folder = results::Checkpoint(unfinished, 0).folder();
    if (!exists(folder))
        fail("{}: no sweep into it is unfinished, for there is no {}", unfinished.string(), folder.string());
    if (const auto last = results::Checkpoint::of_last_run(unfinished))
        return results::write_snapshot(output, last->second, last->first);
    if (arguments.words.empty()) {
        fail("{}: it does not record its study, so name that too: paretopath-sweep STUDY --snapshot {} -o so-far.h5",
             folder.string(), unfinished.string());
    }
    const study::Study study = study_to_look_at(arguments);
    study::GraphCache graphs;
    const sweep::InputSummary summary = sweep::inspect(study, graphs);
    results::write_snapshot(output, sweep::record_of(study, summary), {unfinished, summary.fingerprint});
}

void project_schedule(const Arguments& arguments) {
    write_projection(arguments, {"paretopath-sweep", kernels::project_schedule});
}

// The machine that checks a study may be a login node, with less memory than those that will run it.
sweep::NodeMemory memory_to_check_against(const Options& options) {
    if (options.has("node-memory")) return {a_size().read(options, "node-memory", 0), "--node-memory says"};
    sweep::NodeMemory memory = sweep::memory_of_this_machine();
    memory.advice = "; if the job's nodes have more, give --node-memory, or set NODE_MEMORY in the site file";
    return memory;
}

// Without the graphs there is no fingerprint, so a result that is there already is known by its study's text.
void check_study(const Arguments& arguments) {
    const sweep::SweepOptions options = sweep_options(arguments);
    const study::Study study = sweep::read_study(options);
    const std::filesystem::path output = arguments.options.text("output", "");
    if (exists(output) && !options.overwrite && !options.extend) {
        const results::EarlierResult earlier = results::read_earlier_result(output);
        if (!study::same_but_for_comments(earlier.text, study.text) || earlier.quick != study.options.quick)
            fail("{}: it holds the result of another study; choose another output, or give --overwrite",
                 output.string());
    }
    sweep::check_cheaply(study, memory_to_check_against(arguments.options));
    if (options.one_to_all_scale) print(sweep::one_to_all_memory(study));
}

bool wants_one_to_all(const Options& options) { return same_word(options.text("benchmark", ""), sweep::kOneToAll); }

struct SideTask {
    std::string_view option;
    void (*run)(const Arguments&);
};
constexpr auto kSideTasks = std::to_array<SideTask>({{"project", project_schedule},
                                                     {"check", check_study},
                                                     {"snapshot", write_snapshot},
                                                     {"write-graph", write_graph},
                                                     {"list-queries", print_queries},
                                                     {"dry-run", print_plan}});

// An option, and those that do not go with it.
constexpr auto kExclusions = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"project",
     "check in-step dry-run list-queries write-graph snapshot benchmark overwrite extend quick inputs encoding "
     "allow-commands weak-queries weak-nodes"},
    {"check", "dry-run list-queries write-graph snapshot"},
    {"snapshot", "dry-run list-queries write-graph benchmark overwrite extend threads"},
    {"write-graph", "dry-run list-queries overwrite extend"},
    {"list-queries", "dry-run output"},
    {"benchmark", "extend quick inputs encoding allow-commands weak-queries"},
    {"extend", "overwrite"},
});

}  // namespace

void refuse_stray_options(const Arguments& arguments) {
    const Options& options = arguments.options;
    for (const auto& [option, others] : kExclusions) {
        for (const std::string& other : split(others, " ")) {
            if (options.has(option) && options.has(other))
                fail("{} does not go with {}", dashed(other), dashed(option));
        }
    }
    if (options.has("weak-queries") && options.has("weak-nodes"))
        fail("--weak-queries and --weak-nodes exclude each other");
    for (const char* name : {"ranks", "latency", "queries"}) {
        if (options.has(name) && !options.has("project")) fail("{} needs --project", dashed(name));
    }
    if (options.has("node-memory") && !options.has("check")) fail("--node-memory needs --check");
    if (wants_one_to_all(options)) {
        if (!options.has("scale")) fail("--benchmark one-to-all needs --scale S, for 2^S nodes");
    } else if (options.has("scale")) {
        fail("--scale needs --benchmark one-to-all");
    } else if (options.has("benchmark") && options.has("weak-nodes")) {
        fail("--weak-nodes does not go with --benchmark, but for one-to-all");
    }
    if (options.has("benchmark") && !arguments.words.empty()) fail("--benchmark takes no study file");
    if (arguments.words.empty() && !options.has("benchmark") && !options.has("snapshot"))
        fail("paretopath-sweep needs STUDY; see --help");
}

sweep::SweepOptions sweep_options(const Arguments& arguments) {
    const Options& options = arguments.options;
    study::StudyOptions chosen{options.text("inputs", ""), options.text("encoding", ""), options.has("quick")};
    if (options.has("weak-queries")) chosen.scaling = study::Scaling::weak_queries;
    if (options.has("weak-nodes")) chosen.scaling = study::Scaling::weak_nodes;
    chosen.scale = options.count(options.has("weak-nodes") ? "weak-nodes" : "weak-queries", 1, 1'000'000, 1);
    chosen.allow_commands = options.has("allow-commands");
    sweep::SweepOptions wanted{.study = arguments.words.empty() ? "" : arguments.words[0],
                               .study_options = chosen,
                               .threads = static_cast<int>(options.count("threads", 1, 4096, 0)),
                               .ranks_per_node = static_cast<int>(options.count("ranks-per-node", 1, 1 << 20, 0)),
                               .overwrite = options.has("overwrite"),
                               .extend = options.has("extend"),
                               .in_step = options.has("in-step")};
    if (wants_one_to_all(options)) {
        wanted.one_to_all_scale =
            static_cast<unsigned>(options.count("scale", sweep::kLeastScale, sweep::kGreatestScale));
    } else if (options.has("benchmark")) {
        wanted.benchmark = &sweep::find_benchmark(options.text("benchmark"));
    }
    return wanted;
}

bool is_side_task(const Options& options) {
    return std::ranges::any_of(kSideTasks, [&](const SideTask& task) { return options.has(task.option); });
}

void run_side_task(const Arguments& arguments) {
    std::ranges::find_if(kSideTasks, [&](const SideTask& task) {
        return arguments.options.has(task.option);
    })->run(arguments);
}

}  // namespace paretopath::cli
