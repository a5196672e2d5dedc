// The check of all cells and their inputs before any work.
#pragma once

#include "paretopath/study/graph_cache.h"
#include "paretopath/sweep/workloads/workload.h"

namespace paretopath::sweep {

// The model must outlive it.
std::unique_ptr<Workload> make_workload(const study::Cell& cell, const Model& model, WorkloadContext surroundings = {});

// What a cell's inputs turned out to be.
struct CellFacts {
    std::uint64_t tasks = 0, nodes = 0, links = 0, graph_hash = 0, input_hash = 0;
    std::vector<std::string> criteria;
};

struct InputSummary {
    std::vector<CellFacts> cells;
    // Covers all that the rows depend on, but not where files lie, comments or `checkpoint_seconds`.
    std::uint64_t fingerprint = 0;
    std::vector<std::string> notes;
};

template <class Archive>
void transfer(Archive& archive, CellFacts& c) {
    archive(c.tasks, c.nodes, c.links, c.graph_hash, c.input_hash, c.criteria);
}

template <class Archive>
void transfer(Archive& archive, InputSummary& f) {
    archive(f.cells, f.fingerprint, f.notes);
}

// Loads every graph and query file and sets up every algorithm, so that bad input shows before any work.
InputSummary inspect(const study::Study& study, study::GraphCache& graphs);
// The same for small graphs, but on any CPU. Of large ones it only finds missing files.
void check_cheaply(study::Study study);

// What tells one command of a study from another. It is part of stored fingerprints.
std::string command_key(const study::Variant& variant);

}  // namespace paretopath::sweep
