#include "paretopath/pareto/segments.h"

#include <map>
#include <set>

#include "paretopath/search/priorities.h"

namespace paretopath::pareto {
namespace {

constexpr Cost kHighestWeight = 256;
constexpr std::size_t kPassesBeforeSplitting = 40;
constexpr std::size_t kPassesForABox = 2;
constexpr std::size_t kPatience = 8;  // with a box that cannot be split

// The points found in a box, and how far out a point that is still missing can lie.
class Gaps {
public:
    using Point = std::pair<Cost, Cost>;

    Gaps(Point left, Point right, Point weights) : weights_(weights), points_{left, right} {
        for (auto at = points_.begin(); at != points_.end(); ++at) reaches_.insert(reach(at));
    }

    Cost add(Point point) {
        auto after = points_.upper_bound(point.first);
        if (after != points_.begin() && std::prev(after)->second <= point.second) return *reaches_.rbegin();
        const auto covered = points_.lower_bound(point.first);
        while (after != points_.end() && after->second >= point.second) ++after;
        for (auto at = with_neighbour(covered); at != after; ++at) reaches_.erase(reaches_.find(reach(at)));
        const auto added = points_.insert(points_.erase(covered, after), point);
        for (auto at = with_neighbour(added); at != after; ++at) reaches_.insert(reach(at));
        return *reaches_.rbegin();
    }

private:
    using Place = std::map<Cost, Cost>::const_iterator;

    Cost weigh(Cost first, Cost second) const { return weights_.first * first + weights_.second * second; }
    Place with_neighbour(Place at) const { return at == points_.begin() ? at : std::prev(at); }

    // Of the gap after a point, and of the point itself: the box's two ends have yet to be found again.
    Cost reach(Place at) const {
        const auto next = std::next(at);
        return std::max(weigh(at->first, at->second),
                        next == points_.end() ? 0 : weigh(next->first - 1, at->second - 1));
    }

    Point weights_;
    std::map<Cost, Cost> points_;
    std::multiset<Cost> reaches_;
};

}  // namespace

Effort Segments::effort_worth_splitting(std::size_t arcs) { return kPassesBeforeSplitting * (arcs + 1000); }

void Segments::copy_with_spare_dimension(const Network& network) {
    network_ = network;
    for (std::size_t side = 0; side < 2; ++side) {
        Adjacency& arcs = side == 0 ? network_.forward : network_.backward;
        costs_[side].resize(3 * network.arc_count());
        for (ArcId arc = 0; arc < network.arc_count(); ++arc)
            std::copy_n(arcs.cost(arc), 2, &costs_[side][std::size_t{3} * arc + 1]);
        arcs.dimensions = 3;
        arcs.costs = {costs_[side], nullptr};
    }
}

SearchResult Segments::search(Point weights, Budget& budget, Counters& counters) {
    {
        const PhaseTimer timer(counters.seconds_bounds);
        for (Costs& costs : costs_) {
            for (std::size_t i = 0; i < costs.size(); i += 3)
                costs[i] = weights.first * costs[i + 1] + weights.second * costs[i + 2];
        }
        bounds_.restart(0, task_.query.targets);
        const std::size_t before = bounds_.arcs_scanned();
        bounds_.grow(kInfinite, tuning_.threads, budget);
        counters.bound_arcs += bounds_.arcs_scanned() - before;
    }
    if (budget.spent()) return {Ending::out_of_budget};
    SearchResult result = engine_.run(task_, bounds_, tuning_, budget, counters);
    sort_best_first(result.paths);
    for (Path& path : result.paths) path.costs.erase(path.costs.begin());
    return result;
}

SearchResult Segments::search_box(Point left, Point right, std::size_t effort_limit, Budget& budget,
                                  Counters& counters) {
    // Any positive weights are correct, and small ones keep the lanes narrow.
    const Point normal{left.second - right.second, right.first - left.first};
    const Cost divisor = std::max(normal.first, normal.second) / kHighestWeight + 1;
    const Point weights{std::max<Cost>(normal.first / divisor, 1), std::max<Cost>(normal.second / divisor, 1)};
    Gaps gaps(left, right, weights);
    task_.limits = {kInfinite, right.first, left.second};
    task_.on_solution = [&](const Costs& costs) { return gaps.add({costs[1], costs[2]}); };
    task_.effort_limit = effort_limit;
    return search(weights, budget, counters);
}

SearchResult Segments::run(const SearchTask& task, Budget& budget, Counters& counters) {
    const Network& network = *task.network;
    if (std::max(simple_path_bound(network, 0), simple_path_bound(network, 1)) > kMaxPathCost / (2 * kHighestWeight))
        return {Ending::out_of_effort};
    copy_with_spare_dimension(network);
    task_ = {.network = &network_,
             .query = task.query,
             .objectives = 3,
             .limits = Costs(3, kInfinite),
             .with_links = task.with_links};
    task_.on_solution = [](const Costs& costs) { return costs[0]; };
    bounds_.start(network_, task.query.targets, task_.limits);
    SearchResult all;
    const auto keep = [&](std::vector<Path>& paths) { std::ranges::move(paths, std::back_inserter(all.paths)); };
    const auto first_point = [](const std::vector<Path>& paths) { return Point(paths[0].costs[0], paths[0].costs[1]); };
    std::vector<Point> ends;
    for (const Point& weights : {Point(1, 0), Point(0, 1)}) {
        SearchResult best = search(weights, budget, counters);
        if (best.paths.empty()) break;
        ends.push_back(first_point(best.paths));
        keep(best.paths);
    }
    std::vector<std::pair<Point, Point>> boxes;
    if (ends.size() == 2 && ends[0] != ends[1]) boxes.emplace_back(ends[0], ends[1]);
    const std::size_t effort_limit = kPassesForABox * network.arc_count();
    while (!boxes.empty() && !budget.spent()) {
        const auto [left, right] = boxes.back();
        boxes.pop_back();
        SearchResult box = search_box(left, right, effort_limit + 1, budget, counters);
        if (box.ending == Ending::out_of_effort) {
            if (const Point middle = box.paths.empty() ? left : first_point(box.paths);
                middle != left && middle != right) {
                boxes.insert(boxes.end(), {{middle, right}, {left, middle}});
            } else {
                box =
                    search_box(left, right, kPatience * effort_worth_splitting(network.arc_count()), budget, counters);
                if (box.ending == Ending::out_of_effort) return {Ending::out_of_effort};
            }
        }
        keep(box.paths);
    }
    all.ending = budget.spent() ? Ending::out_of_budget : Ending::finished;
    return all;
}

}  // namespace paretopath::pareto
