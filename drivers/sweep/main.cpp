#include <fcntl.h>
#include <unistd.h>

#include <mutex>

#include "drivers/common/command_line.h"
#include "drivers/sweep/progress_display.h"
#include "drivers/sweep/side_tasks.h"
#include "paretopath/base/text.h"
#include "paretopath/cluster/stop.h"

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

void run_study(cluster::Team& team, const sweep::SweepOptions& wanted) {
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
    sweep::run_sweep(team, wanted, {say("note"), say("warning"), show});
}

void run_benchmark(cluster::Team& team, const sweep::SweepOptions& wanted) {
    try {
        run_study(team, wanted);
    } catch (const CheckFailed&) {
        print(sweep::verdict_after_failed_check(*wanted.benchmark));
        throw;
    }
    team.together([&] {
        if (!team.leads() || cluster::copies_started(team.size()).index > 0) return;
        const sweep::Verdict verdict = sweep::read_verdict(wanted.output);
        print(verdict.text);
        if (!verdict.valid) throw CheckFailed("the benchmark's answers failed their check");
    });
}

void run_command(cluster::Team& team, const Arguments& arguments) {
    std::optional<sweep::SweepOptions> wanted;
    team.together([&] {
        refuse_stray_options(arguments);
        if (!is_side_task(arguments.options)) {
            wanted = sweep_options(arguments);
            wanted->output = arguments.options.text("output");
        } else if (team.leads()) {
            run_side_task(arguments);
        }
    });
    if (wanted) (wanted->benchmark != nullptr ? run_benchmark : run_study)(team, *wanted);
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
        .words = {"STUDY?"},
        .groups = {{"Run",
                    {{"output", single, "OUT.h5", "the result; the same command resumes an interrupted run"},
                     {"threads", single, "N", "threads of each rank (default: its share of the CPUs)"},
                     {"overwrite", flag, "", "replace a finished result, or the checkpoints of another study"},
                     {"extend", flag, "", "add to a finished result the algorithms, cases and queries that are new"},
                     {"benchmark", single, "CLASS",
                      "in place of STUDY: the fixed benchmark small, medium, large or huge"},
                     {"dry-run", flag, "", "check the study and its inputs, and print the plan"},
                     {"list-queries", single, "CELL", "print a cell's queries, as a query file"},
                     {"write-graph", single, "CELL", "write a cell's graph to -o, as the study's commands get it"}}},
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
                     {"ranks", single, "N", "up to this many ranks (default 4096)"},
                     {"latency", single, "SECONDS", "of one message (default 5e-6)"}}}},
        .footer =
            "Examples:\n  paretopath-sweep study.toml -o out.h5\n"
            "  srun --mpi=pmix paretopath-sweep study.toml -o out.h5\n"
            "  paretopath-sweep --benchmark small -o small.h5\n"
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
