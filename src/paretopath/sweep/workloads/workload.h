// What the scheduler hands out: numbered tasks, each of which makes one row.
#pragma once

#include "paretopath/results/file/records.h"
#include "paretopath/results/rows.h"
#include "paretopath/study/study.h"

namespace paretopath::sweep {

// What a cell's tasks need to know of the run.
struct WorkloadContext {
    // The rows that come from an extended result, and are not computed again.
    results::KeptRows kept;
    Array<std::uint64_t> kept_digests;           // by query; 0 where none was proved
    std::filesystem::path graph_file;            // for other programs
    std::function<void(std::string_view)> warn;  // any thread may call it
};

// One thread's solvers for the tasks of a cell.
class CellWorker {
public:
    CellWorker() = default;
    CellWorker(const CellWorker&) = delete;
    CellWorker& operator=(const CellWorker&) = delete;
    virtual ~CellWorker() = default;

    // Puts the task's values into the row. The caller drops the row if the run was cancelled meanwhile.
    virtual void run(std::uint64_t task) = 0;
};

// The tasks of one cell, numbered from 0 to size() - 1. All workers of a rank share it.
class Workload {
public:
    Workload() = default;
    Workload(const Workload&) = delete;
    Workload& operator=(const Workload&) = delete;
    virtual ~Workload() = default;

    virtual std::uint64_t size() const = 0;
    virtual std::vector<std::string> notes() const { return {}; }
    // Returns a hash of what the tasks depend on beside the graph and the study's settings, such as a query file.
    virtual std::uint64_t input_hash() const = 0;
    // Makes a worker that writes into `rows`. The workers of a rank share the pool. Throws InputError for options that
    // an algorithm cannot honour.
    virtual std::unique_ptr<CellWorker> make_worker(results::RowWriter& rows, const std::shared_ptr<TaskPool>& pool,
                                                    const std::atomic<bool>& cancelled) const = 0;
};

// These make the two kinds of workload: streams of requests against a market, and queries. The cell and the model must
// outlive them.
std::unique_ptr<Workload> make_replay_workload(const study::Cell& cell, const Model& model, WorkloadContext context);
std::unique_ptr<Workload> make_query_workload(const study::Cell& cell, const Model& model, WorkloadContext context);

}  // namespace paretopath::sweep
