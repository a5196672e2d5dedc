// One search for each time step: the baseline for `plan`.
//
// Problem    The first k Pareto paths, or the k cheapest simple paths, that fit at some start in a window.
// Method     For each step that the window overlaps, keep the services that fit at the step's start, and run the
//            dynamic program (label_correcting.h) or Yen's algorithm. Merge the results. Yen's algorithm takes no
//            limits, and checking them while relaxing loses paths, so under limits search/k_shortest/path_ranking.h
//            takes its place.
// Invariant  A path that fits at some start within a step also fits at the step's first instant in the window (Lemma
//            2).
// Cost       The number of steps times a pass over all services and a search.
// Source     Bhat et al., Computer Networks 138 (2018), section 4.
#include <set>
#include "paretopath/plan/algorithms.h"

#include "paretopath/plan/baselines/label_correcting.h"
#include "paretopath/ranked/baselines/yen.h"
#include "paretopath/search/k_shortest/path_ranking.h"

namespace paretopath::plan::baselines {
namespace {

class PerStepPlanner final : public Planner {
public:
    PerStepPlanner(const Offers& offers, const Timetable& timetable)
        : offers_(offers), timetable_(timetable), usable_(timetable.size()), program_(offers) {}

    Routes plan(const PlanRequest& request, Budget& budget, Counters& work) override {
        const PhaseTimer timer(work, Phase::search);
        std::vector<Path> merged;
        Budget::Hold held(budget);
        for (const Time start : timetable_.step_starts(request.demand.starts)) {
            mark_usable({request.demand.bandwidth, request.demand.duration, {start, start}});
            std::ranges::move(
                request.pareto ? program_.run(request, usable_, budget, work) : rank(request, budget, work),
                std::back_inserter(merged));
            filter(merged, request, budget);
            held.set(bytes_of(merged));
            if (budget.exhausted(0)) return {};  // a later step may beat any of them
        }
        merged.resize(std::min(merged.size(), request.k));
        Routes routes;
        for (Path& path : merged) routes.push_back(std::move(path.links));
        return routes;
    }

private:
    void mark_usable(const Demand& demand) {
        for (LinkId link = 0; link < usable_.size(); ++link) {
            windows_.clear();
            timetable_.append_starts(link, demand, windows_);
            usable_[link] = !windows_.empty();
        }
    }

    // The k cheapest simple paths over the usable services.
    std::vector<Path> rank(const PlanRequest& request, Budget& budget, Counters& work) {
        const Network& all = offers_.network;
        LinkList links{all.dimensions()};
        links.reserve(usable_.size());
        for_each_link(all, [&](NodeId tail, NodeId head, LinkId link, const Cost* costs) {
            if (usable_[link]) links.add(tail, head, link, costs);
        });
        const bool limited = std::ranges::min(request.limits) != kInfinite;
        Ranking& ranking = limited ? static_cast<Ranking&>(within_limits_) : yen_;
        ranking.prepare(Network(all.node_count, all.directed, 0, links), offers_.objectives, request.limits);
        ranking.start(request.source, request.target);
        std::vector<Path> paths = ranking.take(request.k, budget);
        work += ranking.work();
        return paths;
    }

    // Reduces the merged paths to their front, or to the k cheapest. Among equals, the paths of earlier steps come
    // first. A front is kept whole, since a later step may dominate any of its first k paths and so bring others up.
    void filter(std::vector<Path>& paths, const PlanRequest& request, Budget& budget) const {
        if (budget.spent()) return;
        for (Path& path : paths) path.costs.resize(offers_.objectives);
        std::ranges::stable_sort(paths, {}, &Path::costs);
        std::vector<Path> kept;
        std::set<std::vector<LinkId>> seen;
        for (Path& path : paths) {
            const auto beats = [&](const Path& other) { return covers(other.costs, path.costs, offers_.objectives); };
            if (budget.exhausted_after_step([] { return std::size_t{0}; })) break;
            if (request.pareto ? std::ranges::none_of(kept, beats)
                               : kept.size() < request.k && seen.insert(path.links).second)
                kept.push_back(std::move(path));
        }
        paths = std::move(kept);
    }

    const Offers& offers_;
    const Timetable& timetable_;
    std::vector<bool> usable_;
    std::vector<Window> windows_;
    LabelCorrecting program_;
    ranked::baselines::Yen yen_;
    PathRanking within_limits_;
};

}  // namespace

std::unique_ptr<Planner> make_per_step_planner(const Offers& offers, const Timetable& timetable) {
    return std::make_unique<PerStepPlanner>(offers, timetable);
}

}  // namespace paretopath::plan::baselines
