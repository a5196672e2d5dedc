// The models of a study's cells on one rank. Whichever rank of a node needs a graph, a model or a contraction first
// builds it, and the others use its arrays in shared memory.
#pragma once

#include "paretopath/cluster/node_memory.h"
#include "paretopath/results/checkpoint/checkpoint.h"
#include "paretopath/sweep/prepare/run_plan.h"

namespace paretopath::sweep {

class CellModels {
public:
    // Opens the node's shared memory; every rank calls it. All arguments must outlive the object.
    CellModels(cluster::Communicator& communicator, const study::Study& study, const RunPlan& run_plan,
               const results::Checkpoint& checkpoint, study::GraphCache& graphs);

    // Whether this rank may load a cell now. It must wait while other ranks of its node are still in the cell before,
    // and the node has no room for both. The rank that is furthest behind never waits.
    bool may_load(std::uint32_t cell) const;
    // Returns a cell's model, which this rank builds or waits for. Any thread may call it. Returns nothing if `halted`
    // is set during the wait.
    std::optional<Model> load(std::uint32_t cell, const std::atomic<bool>& halted);
    // Releases what this rank holds of a cell. Call it for each cell that has tasks, in order, whether it was loaded or
    // not, once its model is destroyed.
    void leave(std::uint32_t cell);

    // Returns the counter in which the node's ranks add up the memory that their searches are about to take, or null if
    // they share no memory. It is the `demand` of the first graph's slot, which has no other use.
    std::atomic<std::size_t>* promised_memory() const {
        return memory_ ? &memory_->slot(graph_part)->demand() : nullptr;
    }
    // Returns where the cell's graph is written for external solvers.
    std::filesystem::path graph_file(std::uint32_t cell) const { return checkpoint_.graph_file(cell, leader_); }

private:
    // Each cell has a slot of shared memory for each of these.
    enum Part : std::size_t { graph_part, model_part, contraction_part, kParts };
    // A cell's place among the cells that have tasks.
    struct Neighbours {
        std::optional<std::uint32_t> before, after;
        std::uint32_t first_with_graph = 0;  // the first of the consecutive cells that have the same graph
    };

    static std::size_t slot_of(std::uint32_t cell, Part part) { return cell * kParts + part; }
    Graph read_graph(std::uint32_t cell);
    Model build_model(std::uint32_t cell, const Graph& graph) const;
    // Returns the value in a slot, which it builds or waits for. Returns nothing if `halted` is set during the wait.
    template <class T>
    std::optional<T> shared(std::size_t slot, const std::atomic<bool>& halted, const std::function<T()>& build);

    const study::Study& study_;
    const RunPlan& run_plan_;
    const results::Checkpoint& checkpoint_;
    study::GraphCache& graphs_;
    int leader_;
    std::map<std::uint32_t, Neighbours> neighbours_;
    std::unique_ptr<cluster::NodeMemory> memory_;
};

}  // namespace paretopath::sweep
