// Runs a whole study on one rank or many, so that any run may be stopped or killed and the same command resumes it.
//
// Problem      Answer every task (a query, or a stream of requests) of every cell, and store one row for each.
// Method       1. Plan. The root locks the checkpoint's folder, which all nodes must see, and lists the tasks that are
//                 not done (prepare/run_plan.h). It broadcasts that list.
//              2. Compute. kernels/distributed/ hands each listed task to one worker. A rank sends its finished rows
//                 to its node's leader, which appends them to a journal (rank_loop.h, results/checkpoint/).
//              3. Merge. The root writes the rows of all runs' journals to a temporary file in task order, renames
//                 that file to the output, and only then removes the journals (results/file/result_file.h).
// Invariant    A task counts as done only if a journal has its whole row, under a valid checksum and this study's
//              fingerprint; or, with --extend, if the earlier result has it. A run that times whole cells also asks
//              that every rank of the row's run saved its time for that cell. Nothing else about a run is remembered,
//              so what a stop, a kill or a damaged record loses is listed again by the next plan. A task may thus be
//              computed in several runs, but at most once in each. It is stored exactly once: the merge first refuses
//              if any task has no row (require_all_queries), and then has one place for each task's row, which a
//              second copy overwrites.
//              The output is whole or absent. A run that finds an output with its own fingerprint is finished.
// Termination  Step 2 ends with a barrier that all ranks reach, when the tasks run out or any rank halts the run for a
//              signal or an error (rank_loop.h). All ranks then learn of any error, and either all throw it or all go
//              on to step 3. Steps 1 and 3 share their errors in the same way, so no rank is left waiting.
//              A failure in the middle of passing messages, such as a failed allocation, reaches only its rank. The
//              caller must then abort the job (Communicator::all_know_of_failure). That, or a rank that dies, is a kill
//              like any other.
#pragma once

#include "paretopath/cluster/communicator.h"
#include "paretopath/sweep/benchmark.h"

namespace paretopath::sweep {

// What the command line asks of a sweep.
struct SweepOptions {
    std::filesystem::path study, output;
    study::StudyOptions study_options;
    int threads = 0;         // for each rank; 0 divides the cores among the ranks
    int ranks_per_node = 0;  // 0 for all that a machine has
    bool overwrite = false, extend = false;
    bool in_step = false;                       // --in-step: time each cell as a whole, with a barrier between cells
    const BenchmarkClass* benchmark = nullptr;  // in place of `study`
    std::optional<unsigned> one_to_all_scale = {};  // or that benchmark, which has no fixed size
};

// How far the run is. `done` and `total` count the tasks of all cells.
struct SweepProgress {
    std::string_view cell;
    std::size_t cell_number, cells;
    std::uint64_t done, total;
    // An estimate that takes every cell to last as long as this run's cells so far; 0 if unknown.
    double seconds_left;
};

// Receives what a sweep has to say. `warn` may be called on any rank and thread; the others only on the root's main
// thread.
struct SweepObserver {
    std::function<void(std::string_view)> note, warn;
    std::function<void(const SweepProgress&)> progress;
};

// Reads the study file or the built-in benchmark that the options name.
study::Study read_study(const SweepOptions& options);

// Runs the study; every rank calls it. Throws InputError, CheckFailed or Interrupted, the same on every rank but for
// the failures above. If another program has answered no query of a cell, CheckFailed comes after the result is
// written.
void run_sweep(cluster::Communicator& communicator, const SweepOptions& options, const SweepObserver& observer);

}  // namespace paretopath::sweep
