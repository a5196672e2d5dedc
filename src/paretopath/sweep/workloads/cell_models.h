// The models of a study's cells on one rank. Whichever rank of a node needs a graph, a model or a contraction first
// builds it, and the others use its arrays in shared memory.
#pragma once

#include "paretopath/cluster/node_memory.h"
#include "paretopath/results/checkpoint/checkpoint.h"
#include "paretopath/sweep/prepare/run_plan.h"

namespace paretopath::sweep {

class CellModels {
public:
    // Every rank calls it. All arguments must outlive it.
    CellModels(cluster::Communicator& team, const study::Study& study, const RunPlan& agenda,
               const results::Checkpoint& checkpoint, study::GraphCache& graphs);

    // False while the node has no room for it beside the cells that its other ranks are still in.
    bool may_load(std::uint32_t cell) const;
    // Any thread may call it. Nothing if `halted` is set while another rank builds it.
    std::optional<Model> load(std::uint32_t cell, const std::atomic<bool>& halted);
    // For each cell that has tasks, in order, loaded or not. Its model must be gone.
    void leave(std::uint32_t cell);

    // A count that the node's ranks share, since no graph has a demand. Null if they share no memory.
    std::atomic<std::size_t>* promised_memory() const {
        return memory_ ? &memory_->depot(graph_item)->demand() : nullptr;
    }
    std::filesystem::path graph_file(std::uint32_t cell) const { return checkpoint_.graph_file(cell, leader_); }

private:
    enum Item : std::size_t { graph_item, model_item, contraction_item, items };
    // A cell among those that have tasks.
    struct Neighbours {
        std::optional<std::uint32_t> before, after;
        std::uint32_t first_with_graph = 0;  // of the cells in a row that have its graph
    };

    static std::size_t depot_of(std::uint32_t cell, Item item) { return cell * items + item; }
    Graph read_graph(std::uint32_t cell);
    Model build_model(std::uint32_t cell, const Graph& graph) const;
    template <class T>
    std::optional<T> shared(std::size_t depot, const std::atomic<bool>& halted, const std::function<T()>& build);

    const study::Study& study_;
    const RunPlan& agenda_;
    const results::Checkpoint& checkpoint_;
    study::GraphCache& graphs_;
    int leader_;
    std::map<std::uint32_t, Neighbours> neighbours_;
    std::unique_ptr<cluster::NodeMemory> memory_;
};

}  // namespace paretopath::sweep
