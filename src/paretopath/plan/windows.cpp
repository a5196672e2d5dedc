// The default for `plan`.
//
// Problem    The first k Pareto paths, or the k cheapest simple paths, that fit at some start in a window.
// Method     The front comes from window_front.h. For the cheapest paths, those not yet listed fall into classes: a
//            prefix of a listed path, then some other service. As in search/k_shortest/path_ranking.h, a class waits
//            under a lower bound, and is searched only when that bound is the least. The search (window_search.h)
//            covers the starts at which the prefix fits.
// Invariant  Each path not yet listed is in exactly one class. So a class that is first in the queue, and whose best
//            path is known, holds the next path.
// Cost       One backward search a dimension. Then one run of the window search for the front, or usually fewer than
//            two runs for each of the cheapest paths.
// Source     The classes are Lawler's partition, as in Yen's algorithm.
#include <cassert>
#include "paretopath/plan/algorithms.h"

#include "paretopath/plan/window_front.h"
#include "paretopath/search/shortest/lexicographic_dijkstra.h"

namespace paretopath::plan {
namespace {

class WindowsPlanner final : public Planner {
public:
    WindowsPlanner(const Offers& offers, const Timetable& timetable)
        : offers_(offers), arcs_(offers.network.forward), search_(offers.network, timetable) {}

    Routes plan(const PlanRequest& request, Budget& budget, Counters& work) override {
        if (!request.pareto) return cheapest(request, budget, work);
        Routes routes;
        for (WindowSearch::TimedPath& path : find_front(search_, offers_, request, budget, work))
            routes.push_back(std::move(path.links));
        return routes;
    }

private:
    using Subproblem = WindowSearch::Subproblem;

    // The paths that follow a listed one for some links, and then take none of the barred links.
    struct PathClass {
        Costs objectives;  // of its best path, or a lower bound
        Time start;
        std::size_t listed, shared_links;  // which listed path, and for how many links
        std::vector<LinkId> barred;
        std::optional<std::vector<LinkId>> best;  // the rest of its best path, once it has been searched

        bool operator<(const PathClass& other) const {
            return std::forward_as_tuple(objectives, start, !best) >
                   std::forward_as_tuple(other.objectives, other.start, !other.best);
        }
    };

    // Moves the subproblem's root along a link, and bars the node that it leaves.
    void follow(Subproblem& subproblem, LinkId link) {
        ArcId arc = arcs_.begin(subproblem.root);
        while (arcs_.link[arc] != link) ++arc;
        behind_.push_back(subproblem.root);
        is_behind_.mark(subproblem.root);
        subproblem.root = arcs_.head[arc];
        subproblem.barred_nodes = behind_;
        offers_.network.extend(subproblem.costs.data(), arcs_.cost(arc));
        subproblem.starts = intersect(subproblem.starts, search_.windows(link));
        assert(!subproblem.starts.empty());  // it follows a listed path, which fits
    }

    Subproblem subproblem_at_source() {
        behind_.clear();
        is_behind_.reset(offers_.network.node_count);
        return search_.whole_problem(Subproblem::best, offers_.objectives);
    }

    void enqueue(PathClass waiting) {
        waiting.objectives.resize(offers_.objectives);
        classes_.push_back(std::move(waiting));
        std::push_heap(classes_.begin(), classes_.end());
    }

    // Queues a class under its lower bound: the least f over the links that its paths may take after the prefix. A
    // class without such a link is empty, and is dropped.
    void enqueue_with_bound(const Subproblem& subproblem, PathClass waiting) {
        Costs next;
        for (ArcId arc = arcs_.begin(subproblem.root); arc < arcs_.end(subproblem.root); ++arc) {
            next = subproblem.costs;
            offers_.network.extend(next.data(), arcs_.cost(arc));
            if (!search_.estimate(arcs_.head[arc], next.data())) continue;
            if ((!waiting.objectives.empty() && next >= waiting.objectives) || search_.windows(arcs_.link[arc]).empty())
                continue;
            if (!is_behind_[arcs_.head[arc]] && std::ranges::count(waiting.barred, arcs_.link[arc]) == 0)
                waiting.objectives = next;
        }
        if (!waiting.objectives.empty()) enqueue(std::move(waiting));
    }

    // Splits what is left of a class whose best path has just been listed.
    void split(const PathClass& whole, const Routes& routes) {
        const std::vector<LinkId>& path = routes.back();
        Subproblem subproblem = subproblem_at_source();
        for (std::size_t i = 0; i < path.size(); follow(subproblem, path[i]), ++i) {
            if (i < whole.shared_links) continue;
            std::vector<LinkId> barred = i == whole.shared_links ? whole.barred : std::vector<LinkId>{};
            barred.push_back(path[i]);
            enqueue_with_bound(subproblem,
                               {{}, subproblem.starts[0].first, routes.size() - 1, i, std::move(barred), {}});
        }
    }

    Routes cheapest(const PlanRequest& request, Budget& budget, Counters& work) {
        search_.start(request);
        Routes routes;
        classes_.assign(1, {});
        Budget::Hold listed(budget);
        Budget::Hold waiting(budget);
        while (!classes_.empty() && routes.size() < request.k) {
            waiting.set(2 * classes_.capacity() * sizeof(PathClass));
            if (budget.exhausted(0)) break;
            std::pop_heap(classes_.begin(), classes_.end());
            PathClass least = std::move(classes_.back());
            classes_.pop_back();
            std::vector<LinkId> path;
            if (least.shared_links > 0)
                std::copy_n(routes[least.listed].begin(), least.shared_links, std::back_inserter(path));
            if (least.best) {
                path.insert(path.end(), least.best->begin(), least.best->end());
                listed.add(bytes_when_described(path.size()));
                routes.push_back(std::move(path));
                if (routes.size() < request.k) split(least, routes);
                continue;
            }
            Subproblem subproblem = subproblem_at_source();
            for (const LinkId link : path) follow(subproblem, link);
            subproblem.barred_first_links = least.barred;
            for (WindowSearch::TimedPath& found : search_.run(subproblem, budget, work).paths)
                enqueue({std::move(found.costs), found.start, least.listed, least.shared_links, least.barred,
                         std::move(found.links)});
        }
        return routes;
    }

    const Offers& offers_;
    const Adjacency& arcs_;
    WindowSearch search_;
    std::vector<PathClass> classes_;
    std::vector<NodeId> behind_;  // the nodes before the root of the subproblem at hand
    NodeMarks is_behind_;
};

}  // namespace

std::unique_ptr<Planner> make_windows_planner(const Offers& offers, const Timetable& timetable) {
    return std::make_unique<WindowsPlanner>(offers, timetable);
}

}  // namespace paretopath::plan
