// The check of all cells and their inputs before any work.
#pragma once

#include "paretopath/study/graph_cache.h"
#include "paretopath/sweep/across_ranks/graph_parts.h"
#include "paretopath/sweep/prepare/graph_memory.h"
#include "paretopath/sweep/workloads/workload.h"

namespace paretopath::sweep {

// Returns the cell's tasks: its queries, or its streams of requests. The cell and the model must outlive them.
std::unique_ptr<Workload> make_workload(const study::Cell& cell, const Model& model, WorkloadContext context = {});

// The sizes and hashes of one cell's inputs.
struct CellSummary {
    std::uint64_t tasks = 0, nodes = 0, links = 0, graph_hash = 0, input_hash = 0;
    std::vector<std::string> criteria;
    GraphParts parts;
    std::vector<std::string> notes;  // on reading its graph and its queries
};

// The same for a whole study.
struct InputSummary {
    std::vector<CellSummary> cells;
    // A hash of all that the rows depend on, but not of where files lie, of comments or of `checkpoint_seconds`.
    std::uint64_t fingerprint = 0;
    std::vector<std::string> notes;
};

template <class Archive>
void transfer(Archive& archive, CellSummary& c) {
    archive(c.tasks, c.nodes, c.links, c.graph_hash, c.input_hash, c.criteria, c.parts, c.notes);
}

template <class Archive>
void transfer(Archive& archive, InputSummary& f) {
    archive(f.cells, f.fingerprint, f.notes);
}

// Loads every graph and query file and sets up every algorithm, so that bad input shows before any work.
InputSummary inspect(const study::Study& study, study::GraphCache& graphs);
// Makes the checks of inspect() for small graphs, and of large ones only looks for missing files and holds their size
// against `memory`. It accepts an instruction set that this CPU lacks, so that it can run on a login node.
void check_cheaply(study::Study study, const NodeMemory& memory);

// Returns a text that identifies an external command. It is part of stored fingerprints, so it must not change.
std::string command_key(const study::AlgorithmVariant& variant);

}  // namespace paretopath::sweep
