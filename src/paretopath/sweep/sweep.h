// A whole study: check it, resume what an earlier run left, run the cells, and write the result.
#pragma once

#include "paretopath/cluster/communicator.h"
#include "paretopath/sweep/benchmark.h"

namespace paretopath::sweep {

struct SweepOptions {
    std::filesystem::path study, output;
    study::StudyOptions study_options;
    int threads = 0;         // for each rank; 0 divides the cores among the ranks
    int ranks_per_node = 0;  // 0 for all that a machine has
    bool overwrite = false, extend = false, in_step = false;
    const BenchmarkClass* benchmark = nullptr;  // in place of `study`
};

struct SweepProgress {
    std::string_view cell;
    std::size_t cell_number, cells;
    std::uint64_t done, total;
    // If every cell takes as long as this run's so far. 0 if unknown.
    double seconds_left;
};

// Only `warn` is called on other ranks than 0, and from other threads than the main one.
struct SweepObserver {
    std::function<void(std::string_view)> note, warn;
    std::function<void(const SweepProgress&)> progress;
};

study::Study read_study(const SweepOptions& options);

// Every rank calls it. Throws InputError, CheckFailed or Interrupted.
void run_sweep(cluster::Communicator& team, const SweepOptions& options, const SweepObserver& observer);

}  // namespace paretopath::sweep
