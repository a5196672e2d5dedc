#include "kernels/one_to_all/search.h"

#include <stdexcept>

#include "kernels/one_to_all/delta_stepping/engine.h"

namespace paretopath::kernels::one_to_all {
namespace {

void empty(PathTree& tree, std::size_t owners) {
    tree.links.clear();
    tree.cursors.resize(owners);
    for (ParentLinks::Cursor& cursor : tree.cursors) cursor.reset();
}

}  // namespace

Search::Search(Owners& owners, const GraphShare& graph, const Isa& isa)
    : owners_(&owners), graph_(&graph), isa_(&isa), fewest_lane_bits_(likely_lane_bits(graph)) {}

Search::~Search() = default;

Outcome Search::run(const Task& task, LabelSink& sink) {
    if (task.tree != nullptr && (owners_->transport().ranks() > 1 || !graph_->outline().with_links))
        throw std::invalid_argument("paths need one rank, and a graph with links");
    if (task.on_check && (owners_->count() > 1 || !graph_->hubs().empty()))
        throw std::invalid_argument("checks can be recorded only with one owner and no hubs");
    for (; fewest_lane_bits_ <= 64; fewest_lane_bits_ *= 2) {
        const Plan plan = make_plan(*graph_, task, fewest_lane_bits_);
        // After an exception the engine is dropped, since its labels and its mail may be in any state.
        std::unique_ptr<Engine> engine = std::move(engine_);
        if (engine && engine->setting().plan != plan) engine.reset();
        if (!engine) engine = make_engine({owners_, graph_, isa_, plan});
        if (task.tree != nullptr) empty(*task.tree, owners_->per_rank());
        if (const std::optional<Outcome> outcome = engine->run(task, sink)) {
            engine_ = std::move(engine);
            return *outcome;
        }
        fewest_lane_bits_ = engine->lane_bits();
    }
    fewest_lane_bits_ = 64;
    throw std::overflow_error("a path costs 2^63 or more");
}

}  // namespace paretopath::kernels::one_to_all
