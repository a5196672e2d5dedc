#include <fcntl.h>
#include <unistd.h>

#include <mutex>

#include "drivers/common/command_line.h"
#include "drivers/common/projection.h"
#include "drivers/sweep/progress_display.h"
#include "drivers/sweep/side_tasks.h"
#include "paretopath/base/text.h"
#include "paretopath/cluster/launcher.h"
#include "paretopath/cluster/stop.h"
#include "paretopath/sweep/across_ranks/one_to_all_benchmark.h"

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

void run_study(cluster::Communicator& communicator, const sweep::SweepOptions& wanted) {
    ProgressDisplay display;
    std::mutex terminal;
    const auto say = [&](std::string_view kind) {
        return [&, kind](std::string_view text) {
            const std::scoped_lock lock(terminal);
            display.clear();
            fmt::print(stderr, "{}: {}\n", kind, printable(text));
        };
    };
    const auto show = [&](const sweep::SweepProgress& progress) {
        const std::scoped_lock lock(terminal);
        display.show(progress);
    };
    sweep::run_sweep(communicator, wanted, {say("note"), say("warning"), show});
}

void run_benchmark(cluster::Communicator& communicator, const sweep::SweepOptions& wanted) {
    try {
        run_study(communicator, wanted);
    } catch (const CheckFailed&) {
        print(sweep::verdict_after_failed_check(wanted.one_to_all_scale ? sweep::kOneToAll : wanted.benchmark->name));
        throw;
    }
    communicator.run_collectively([&] {
        if (!communicator.is_root()) return;
        const sweep::BenchmarkVerdict verdict = sweep::read_verdict(wanted.output);
        print(verdict.text);
        if (!verdict.valid) throw CheckFailed("the benchmark's answers failed their check");
    });
}

// The arguments are parsed only once MPI has started, so that one rank alone complains of them.
bool wants_mpi(std::span<char*> words) {
    std::string choice;
    for (std::size_t i = 1; i < words.size(); ++i) {
        const std::string_view word = words[i];
        if (word.starts_with("--mpi=")) choice = lower(word.substr(word.find('=') + 1));
        if (word == "--mpi" && i + 1 < words.size()) choice = lower(words[i + 1]);
    }
    return choice == "on" || (choice != "off" && cluster::started_by_launcher(cluster::Communicator::library()));
}

// Of processes that were meant to be one MPI job, only the first works.
bool is_spare_copy(const cluster::Communicator& communicator, const Options& options) {
    const bool alone_on_purpose =
        one_of<bool>({{"auto", false}, {"on", false}, {"off", true}}).read(options, "mpi", false);
    const cluster::Copies copies = cluster::copies_started(communicator.size());
    if (alone_on_purpose || copies.count == 1) return false;
    if (copies.index > 0) {
        print_note(fmt::format("copy {} of this program does nothing", copies.index));
        return true;
    }
    fmt::print(stderr,
               "warning: the launcher started {} copies of rank 0, not one MPI job, so only this one works; use srun "
               "--mpi=pmix, or the mpirun of the MPI library that the program was built with{}\n",
               copies.count, communicator.has_mpi() ? "" : ", or give --mpi on");
    return false;
}

void run_command(cluster::Communicator& communicator, const Arguments& arguments) {
    std::optional<sweep::SweepOptions> wanted;
    communicator.run_collectively([&] {
        refuse_stray_options(arguments);
        if (is_spare_copy(communicator, arguments.options)) return;
        if (!is_side_task(arguments.options)) {
            wanted = sweep_options(arguments);
            wanted->output = arguments.options.text("output");
        } else if (communicator.is_root()) {
            run_side_task(arguments);
        }
    });
    if (wanted) (arguments.options.has("benchmark") ? run_benchmark : run_study)(communicator, *wanted);
}

// A failure that all ranks share is rank 0's to report. One that only this rank knows of ends the whole job.
void tell_failure_once(cluster::Communicator& communicator, const Arguments& arguments) {
    try {
        run_command(communicator, arguments);
    } catch (const std::exception& error) {
        if (!communicator.all_know_of_failure()) {
            fmt::print(stderr, "rank {}: {}\n", communicator.rank(), printable(error.what()));
            communicator.abort(kBadInput);
        }
        if (communicator.is_root()) throw;
    }
}

Command sweep_command(cluster::Communicator& communicator, const Muffler& muffler) {
    using enum OptionSpec::Arity;
    return {
        .name = "paretopath-sweep",
        .summary = "Runs a study on any number of ranks and threads, into one HDF5 file",
        .words = {"STUDY?"},
        .groups = {{"Run",
                    {{"output", single, "OUT.h5", "the result; the same command resumes an interrupted run"},
                     {"threads", single, "N", "threads of each rank (default: its share of the cores)"},
                     {"overwrite", flag, "", "replace a finished result, or the checkpoints of another study"},
                     {"extend", flag, "", "add to a finished result the algorithms, cases and queries that are new"},
                     {"benchmark", single, "CLASS",
                      "in place of STUDY: the fixed benchmark small, medium, large or huge, or one-to-all"},
                     {"scale", single, "S", "one-to-all runs on 2^S nodes; --check says how much memory that needs"},
                     {"dry-run", flag, "", "check the study and its inputs, and print the plan"},
                     {"check", flag, "", "check only what is cheap and holds on any CPU, as for a login node"},
                     {"node-memory", single, "SIZE",
                      "for --check: the memory of a node that will run it, such as 256G (default: this machine's)"},
                     {"list-queries", single, "CELL", "print a cell's queries, as a query file"},
                     {"write-graph", single, "CELL", "write a cell's graph to -o, as the study's commands get it"}}},
                   {"Ranks",
                    {{"mpi", single, "WHEN", "start MPI: auto (default, under a launcher), on or off"},
                     {"ranks-per-node", single, "N",
                      "so many ranks of a machine share a graph and ask as one (default: all; with --project, those of "
                      "64 threads)"},
                     {"in-step", flag, "",
                      "for scaling: all ranks begin and end each cell together, and untimed work is redone"}}},
                   {"Study",
                    {{"inputs", single, "FOLDER", "where to look for files that are not beside the study"},
                     {"encoding", single, "NAME", "of the study file (default: detected)"},
                     {"quick", flag, "", "apply each case's `quick` table"},
                     {"allow-commands", flag, "", "run the other programs that it names as algorithms"},
                     {"weak-queries", single, "F", "weak scaling: F times as many queries"},
                     {"weak-nodes", single, "F", "weak scaling: generated graphs with F times as many nodes"}}},
                   {"Unfinished results",
                    {{"snapshot", single, "OUT.h5",
                      "write what is saved of that result so far to -o; STUDY is needed only for checkpoints of "
                      "version 1.0"}}},
                   {"Projection (a simulation)",
                    {{"project", flag, "", "STUDY is a result file: replay its times through the scheduler, into JSON"},
                     kSimulatedRanks,
                     kSimulatedQueries,
                     kSimulatedLatency}}},
        .footer =
            "Examples:\n  paretopath-sweep study.toml -o out.h5\n"
            "  srun --mpi=pmix paretopath-sweep study.toml -o out.h5\n"
            "  paretopath-sweep --benchmark small -o small.h5\n"
            "  srun --mpi=pmix paretopath-sweep --benchmark one-to-all --scale 24 -o scale24.h5\n"
            "  paretopath-sweep out.h5 --project -o projection.json\n"
            "Exit codes: 0 finished, 2 bad input, 3 out of memory, 4 a check failed, 75 stopped and resumable.",
        .run = [&](const Arguments& arguments) -> int {
            muffler.restore_errors();
            try {
                tell_failure_once(communicator, arguments);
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
    paretopath::usable_cpus();  // undoes the pinning by OMP_PROC_BIND, which MPI's own threads would inherit
    // The communicator outlives the error message: a launcher kills the other ranks as soon as one exits with an error.
    paretopath::cluster::Communicator communicator(paretopath::cli::wants_mpi({argv, static_cast<std::size_t>(argc)}));
    const paretopath::cli::Muffler muffler(!communicator.is_root());
    return paretopath::cli::run_program(paretopath::cli::sweep_command(communicator, muffler), argc, argv);
}
