#include <fcntl.h>
#include <unistd.h>

#include <algorithm>

#include "drivers/common/command_line.h"
#include "drivers/sweep/progress_display.h"
#include "paretopath/base/file.h"
#include "paretopath/base/text.h"
#include "paretopath/cluster/stop.h"
#include "paretopath/study/queries.h"
#include "paretopath/sweep/inputs.h"
#include "paretopath/sweep/projection_file.h"

namespace paretopath::cli {
namespace {

constexpr int kStopped = 75;  // EX_TEMPFAIL, which tells a batch script to requeue

// Every rank parses the arguments, but only rank 0 may print help or a complaint about them.
class Muffler {
public:
    explicit Muffler(bool muffled) {
        if (!muffled) return;
        saved_ = dup(STDERR_FILENO);
        const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
        for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) dup2(nowhere, stream);
        close(nowhere);
    }
    void restore_errors() const {
        if (saved_ >= 0) dup2(saved_, STDERR_FILENO);
    }

private:
    int saved_ = -1;
};

study::StudyOptions study_options(const Options& options) {
    study::StudyOptions chosen{options.text("inputs", ""), options.text("encoding", ""), options.has("quick")};
    if (options.has("weak-queries") && options.has("weak-nodes"))
        fail("--weak-queries and --weak-nodes exclude each other");
    if (options.has("weak-queries")) chosen.scaling = study::Scaling::weak_queries;
    if (options.has("weak-nodes")) chosen.scaling = study::Scaling::weak_nodes;
    chosen.scale = options.count(options.has("weak-nodes") ? "weak-nodes" : "weak-queries", 1, 1'000'000, 1);
    return chosen;
}

void print_plan(const study::Study& plan) {
    study::GraphCache graphs;
    const sweep::Facts facts = sweep::inspect(plan, graphs);
    for (const std::string& note : facts.notes) print_note(note);
    std::uint64_t solves = 0;
    for (std::size_t i = 0; i < plan.cells.size(); ++i) {
        const study::Cell& cell = plan.cells[i];
        const sweep::CellFacts& found = facts.cells[i];
        std::vector<std::string> names(cell.variants.size());
        std::ranges::transform(cell.variants, names.begin(), &study::Variant::name);
        print(fmt::format("{}\n  {} by {} on {} nodes and {} links{}\n  {} {}, {} + {} times each with {}\n",
                          printable(cell.name), cell.problem->name, printable(join(found.criteria, ", ")), found.nodes,
                          found.links, cell.stand_in ? " (a stand-in)" : "", found.tasks,
                          cell.replay ? "streams" : "queries", cell.warmup, cell.repetitions, join(names, "; ")));
        solves += found.tasks * cell.variants.size() * (cell.warmup + cell.repetitions);
    }
    print(fmt::format("{} cells, {} solves\n", plan.cells.size(), solves));
}

void print_queries(const study::Study& plan, const std::string& name) {
    const auto cell = std::ranges::find(plan.cells, name, &study::Cell::name);
    if (cell == plan.cells.end()) fail("{}: there is no cell {}; --dry-run lists them", plan.file, quote(name));
    if (cell->replay) fail("{}: {} replays requests, and has no queries", plan.file, quote(name));
    cell->explain_errors([&] {
        study::GraphCache graphs;
        const Graph& graph = graphs.get(*cell);
        const study::Queries queries(*cell, graph);
        study::Queries::Cursor cursor(queries);
        for (std::uint64_t i = 0; i < queries.size(); ++i) {
            cluster::stop_if_requested();
            print(printable(study::query_line(graph, cursor.at(i))) + '\n');
        }
    });
}

void write_projection(const std::string& results, const Options& options) {
    const cluster::Cluster largest{static_cast<int>(options.count("ranks", 1, 1 << 20, 4096)),
                                   static_cast<int>(options.count("threads", 1, 4096, 1)),
                                   options.number("latency", 0, 10, cluster::Cluster().latency)};
    const std::filesystem::path output = options.text("output", "-");
    if (output != "-" && output.extension() != ".json") fail("{}: a projection is a .json file", output.string());
    write_file(output, sweep::project_results(results, largest));
}

// Refuses options that do not go together, and does what needs only one rank.
void run_side_task(const std::string& file, const Options& options) {
    const auto refuse = [&](std::string_view names, std::string_view cause) {
        for (const std::string& name : split(names, " ")) {
            if (options.has(name)) fail("{} {}", dashed(name), cause);
        }
    };
    if (options.has("project")) {
        refuse("dry-run list-queries overwrite quick inputs encoding weak-queries weak-nodes",
               "does not go with --project");
        return write_projection(file, options);
    }
    refuse("ranks latency", "needs --project");
    if (options.has("list-queries")) {
        refuse("dry-run output", "does not go with --list-queries");
        print_queries(study::read_study(file, study_options(options)), options.text("list-queries"));
    } else if (options.has("dry-run")) {
        print_plan(study::read_study(file, study_options(options)));
    }
}

void run_command(cluster::Team& team, const Arguments& arguments) {
    const Options& options = arguments.options;
    const bool side_task = options.has("project") || options.has("list-queries") || options.has("dry-run");
    sweep::SweepOptions wanted;
    team.together([&] {
        if (team.leads()) run_side_task(arguments.words[0], options);
        if (side_task) return;
        wanted = {arguments.words[0], options.text("output"), study_options(options),
                  static_cast<int>(options.count("threads", 1, 4096, 0)), options.has("overwrite")};
    });
    if (side_task) return;
    ProgressDisplay display;
    const auto say = [&](std::string_view kind) {
        return [&display, kind](std::string_view text) {
            display.clear();
            fmt::print(stderr, "{}: {}\n", kind, printable(text));
        };
    };
    sweep::run_sweep(team, wanted, {say("note"), say("warning"), [&](const auto& p) { display.show(p); }});
}

// A failure that all ranks share is rank 0's to report. One that only this rank knows of ends the whole job.
void tell_failure_once(cluster::Team& team, const Arguments& arguments) {
    try {
        run_command(team, arguments);
    } catch (const std::exception& error) {
        if (!team.all_know_of_failure()) {
            fmt::print(stderr, "rank {}: {}\n", team.rank(), printable(error.what()));
            team.abort(kBadInput);
        }
        if (team.leads()) throw;
    }
}

Command sweep_command(cluster::Team& team, const Muffler& muffler) {
    using enum OptionSpec::Arity;
    return {
        .name = "paretopath-sweep",
        .summary = "Runs a study on any number of ranks and threads, into one HDF5 file",
        .words = {"STUDY"},
        .groups = {{"Run",
                    {{"output", single, "OUT.h5", "the result; the same command resumes an interrupted run"},
                     {"threads", single, "N", "threads of each rank (default: its share of the CPUs)"},
                     {"overwrite", flag, "", "replace a finished result, or the checkpoints of another study"},
                     {"dry-run", flag, "", "check the study and its inputs, and print the plan"},
                     {"list-queries", single, "CELL", "print a cell's queries, as a query file"}}},
                   {"Study",
                    {{"inputs", single, "FOLDER", "where to look for files that are not beside the study"},
                     {"encoding", single, "NAME", "of the study file (default: detected)"},
                     {"quick", flag, "", "apply each case's `quick` table"},
                     {"weak-queries", single, "F", "weak scaling: F times as many queries"},
                     {"weak-nodes", single, "F", "weak scaling: generated graphs with F times as many nodes"}}},
                   {"Projection (a simulation)",
                    {{"project", flag, "", "STUDY is a result file: replay its times through the scheduler, into JSON"},
                     {"ranks", single, "N", "up to this many ranks (default 4096)"},
                     {"latency", single, "SECONDS", "of one message (default 5e-6)"}}}},
        .footer =
            "Examples:\n  paretopath-sweep study.toml -o out.h5\n"
            "  srun --mpi=pmix paretopath-sweep study.toml -o out.h5\n"
            "  paretopath-sweep out.h5 --project -o projection.json\n"
            "Exit codes: 0 finished, 2 bad input, 3 out of memory, 4 a check failed, 75 stopped and resumable.",
        .run = [&](const Arguments& arguments) -> int {
            muffler.restore_errors();
            try {
                tell_failure_once(team, arguments);
                return kSuccess;
            } catch (const cluster::Interrupted& stop) {
                fmt::print(stderr, "paretopath-sweep: {}\n", stop.what());
                return kStopped;
            }
        }};
}

}  // namespace
}  // namespace paretopath::cli

int main(int argc, char** argv) {
    paretopath::cluster::catch_stop_signals();
    // It outlives the error message: a launcher kills the other ranks as soon as one exits with an error.
    paretopath::cluster::Team team;
    const paretopath::cli::Muffler muffler(!team.leads());
    return paretopath::cli::run_program(paretopath::cli::sweep_command(team, muffler), argc, argv);
}
