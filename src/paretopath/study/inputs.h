// From a cell to its graph, model and tasks, and the check of all cells before any work.
#pragma once

#include "paretopath/study/workload.h"

namespace paretopath::study {

// Keeps the last graph, since neighbouring cells often have the same.
class GraphCache {
public:
    const Graph& get(const Cell& cell);
    std::uint64_t hash() const { return hash_; }  // of the last graph
    // Frees it, unless `next` needs it. `next` may be null.
    void keep_for(const Cell* next);

private:
    std::string key_;
    Graph graph_;
    std::uint64_t hash_ = 0;
};

// The model must outlive it.
std::unique_ptr<Workload> make_workload(const Cell& cell, const Model& model);

// What a cell's inputs turned out to be.
struct CellFacts {
    std::uint64_t tasks = 0, nodes = 0, links = 0, graph_hash = 0, input_hash = 0;
    std::vector<std::string> criteria;
};

struct Facts {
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
void transfer(Archive& archive, Facts& f) {
    archive(f.cells, f.fingerprint, f.notes);
}

// Loads every graph and query file and sets up every algorithm, so that bad input shows before any work.
Facts inspect(const Study& study, GraphCache& graphs);

}  // namespace paretopath::study
