// ParetoBFS, once for each target, with the fronts merged.
//
// Problem    Find the Pareto front from a source to any of the targets.
// Method     A label-correcting search with a first-in, first-out queue (fifo_search.h). A label is dropped if the
//            Pareto set of its node or of the target covers it. It ends when the queue is empty.
// Invariant  Each Pareto vector is covered by the target's set, or by an extension of a label in the queue.
// Cost       Without a heuristic or an order, it makes about the whole Pareto set of every node, for each target.
// Source     Chen, Cai, Wolf, "Multi-criteria routing in networks with path choices" (ICNP 2015), as section IV-A of
//            Xu et al. (IEEE Access 2023) describes it.
#include "paretopath/pareto/algorithms.h"
#include "paretopath/pareto/baselines/fifo_search.h"

namespace paretopath::pareto::baselines {
namespace {

template <class Lane>
class ParetoBfs final : public Solver {
public:
    ParetoBfs(const Model& model, const ExecutionContext& context)
        : model_(model),
          isa_(*context.isa),
          stats_(context.stats),
          search_(model, model.network.forward, context, timer_) {}

    void solve(const Query& query, Budget& budget, Answer& answer) override {
        const PhaseTimer timer(answer.work, Phase::search);
        Budget::Hold held(budget);
        for (const NodeId target : query.targets) {
            search_one(query.source, target, budget, held, answer.paths);
            answer.work += search_.conclude();
            answer.work.seconds_dominance += timer_.seconds();
            if (budget.exhausted(search_.bytes()) &&
                (!search_.empty() || search_.out_of_time() || target != query.targets.back())) {
                answer.paths.clear();  // any of them may yet be dominated
                return;
            }
        }
        keep_front(answer.paths, model_.objectives, isa_);
    }

private:
    void search_one(NodeId source, NodeId target, Budget& budget, Budget::Hold& held, std::vector<Path>& paths) {
        timer_.reset(stats_);
        timer_.resume();
        search_.start(source, budget);
        const auto goal_covers = [&](const Lane* label) { return search_.covered_at(target, label); };
        while (!search_.empty() && !budget.exhausted_after_step([&] { return search_.bytes(); })) {
            const std::uint32_t label = search_.pop();
            if (search_.evicted(label) || goal_covers(search_.values(label))) continue;
            search_.expand(label, goal_covers,
                           [&](NodeId node, const Lane* next, LinkId link) { search_.add(node, next, label, link); });
        }
        timer_.pause();
        if (!search_.empty()) return;
        search_.sets().for_each(search_.set_at(target), [&](const Lane* values, std::uint64_t label) {
            Path& path = paths.emplace_back(Path{target, {}, Costs(values, values + model_.network.dimensions()), {}});
            search_.trace(static_cast<std::uint32_t>(label), path.links);
            std::ranges::reverse(path.links);
            held.add(bytes_of(path));
        });
    }

    const Model& model_;
    const kernels::Isa& isa_;
    bool stats_;
    CheckTimer timer_;
    FifoSearch<Lane> search_;
};

}  // namespace

std::unique_ptr<Solver> make_pareto_bfs(const Model& model, const ParetoOptions& /*options*/,
                                        const ExecutionContext& context) {
    if (fits_32_bit_lanes(model.network)) return std::make_unique<ParetoBfs<std::int32_t>>(model, context);
    return std::make_unique<ParetoBfs<std::int64_t>>(model, context);
}

}  // namespace paretopath::pareto::baselines
