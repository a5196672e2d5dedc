#include "paretopath/sweep/workloads/cell_models.h"

#include <thread>

#include "paretopath/solve/runner.h"
#include "paretopath/sweep/external/solver_protocol.h"

namespace paretopath::sweep {
namespace {

// The memory for reading or generating a graph, for its model, and for their shared copies. The estimate is generous,
// since waiting costs little.
constexpr std::uint64_t kBytesOfALink = 512, kBytesOfALinkInEachCriterion = 64;

}  // namespace

CellModels::CellModels(cluster::Communicator& communicator, const study::Study& study, const RunPlan& run_plan,
                       const results::Checkpoint& checkpoint, study::GraphCache& graphs)
    : study_(study),
      run_plan_(run_plan),
      checkpoint_(checkpoint),
      graphs_(graphs),
      leader_(communicator.tree().leader),
      memory_(cluster::NodeMemory::open(communicator, study.cells.size() * kParts)) {
    std::optional<std::uint32_t> before;
    for (std::uint32_t cell = 0; cell < study.cells.size(); ++cell) {
        if (run_plan.missing[cell].empty()) continue;
        const bool same_graph = before && study::graph_key(study.cells[*before]) == study::graph_key(study.cells[cell]);
        neighbours_[cell] = {before, {}, same_graph ? neighbours_[*before].first_with_graph : cell};
        if (before) neighbours_[*before].after = cell;
        before = cell;
    }
    if (!memory_ && communicator.node_size() > 1)
        leader_ = communicator.rank();  // each writes and removes its own graph files
}

bool CellModels::may_load(std::uint32_t cell) const {
    const std::optional<std::uint32_t> before = neighbours_.at(cell).before;
    if (!memory_ || !before || memory_->all_have_left(slot_of(*before, model_part))) return true;
    if (memory_->slot(slot_of(cell, model_part))->state() != NodeSharedSlot::State::empty) return true;
    const CellSummary& summary = run_plan_.inputs.cells[cell];
    const std::uint64_t bytes =
        (summary.links + summary.nodes) * (kBytesOfALink + kBytesOfALinkInEachCriterion * summary.criteria.size());
    return 2 * bytes < available_memory() && bytes / 2 < memory_->room();
}

Graph CellModels::read_graph(std::uint32_t cell) {
    Graph graph = graphs_.get(study_.cells[cell]);
    if (graphs_.hash() != run_plan_.inputs.cells[cell].graph_hash) fail("the graph changed during the run");
    return graph;
}

Model CellModels::build_model(std::uint32_t number, const Graph& graph) const {
    const study::Cell& cell = study_.cells[number];
    Model model(graph, solve::requirements_for(*cell.problem, graph, cell.request));
    if (std::ranges::any_of(cell.variants, &study::AlgorithmVariant::is_command))
        write_protocol_graph(model, graph_file(number));
    return model;
}

template <class T>
std::optional<T> CellModels::shared(std::size_t slot, const std::atomic<bool>& halted,
                                    const std::function<T()>& build) {
    if (!memory_) return build();
    for (; !halted; std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
        if (std::optional<T> value = memory_->slot(slot)->share(build)) return value;
    }
    return std::nullopt;
}

std::optional<Model> CellModels::load(std::uint32_t number, const std::atomic<bool>& halted) {
    const study::Cell& cell = study_.cells[number];
    const std::size_t graph_slot = slot_of(neighbours_.at(number).first_with_graph, graph_part);
    graphs_.keep_for(&cell);
    std::optional<Graph> graph = shared<Graph>(graph_slot, halted, [&] { return read_graph(number); });
    if (!graph) return std::nullopt;
    if (graph->file.empty()) graph->file = "the graph";  // a shared one has no name
    if (memory_ && memory_->slot(graph_slot)->state() == NodeSharedSlot::State::filled) graphs_.keep_for(nullptr);
    std::optional<Model> model =
        shared<Model>(slot_of(number, model_part), halted, [&] { return build_model(number, *graph); });
    if (!model) return std::nullopt;
    model->graph = *graph;
    model->requirements = solve::requirements_for(*cell.problem, model->graph, cell.request);
    if (memory_) model->contraction->share_through(memory_->slot(slot_of(number, contraction_part)));
    if (cell.problem->prepare != nullptr) cell.problem->prepare(*model, cell.request);
    return model;
}

void CellModels::leave(std::uint32_t cell) {
    const auto& [before, after, first_with_graph] = neighbours_.at(cell);
    graphs_.keep_for(after ? &study_.cells[*after] : nullptr);
    if (memory_) {
        if (!after || neighbours_.at(*after).first_with_graph != first_with_graph)
            memory_->leave(slot_of(first_with_graph, graph_part));
        memory_->leave(slot_of(cell, contraction_part));
        if (!memory_->leave(slot_of(cell, model_part))) return;
    }
    std::error_code absent;
    if (std::ranges::any_of(study_.cells[cell].variants, &study::AlgorithmVariant::is_command))
        std::filesystem::remove(graph_file(cell), absent);
}

}  // namespace paretopath::sweep
