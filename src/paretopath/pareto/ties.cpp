#include "paretopath/pareto/ties.h"

#include <queue>
#include <unordered_set>

#include "kernels/goal_front.h"
#include "kernels/label_set.h"
#include "paretopath/search/lower_bounds.h"

namespace paretopath::pareto {
namespace {

class TieSearch {
public:
    TieSearch(const Model& model, const Query& query, const Tuning& tuning, Budget& budget)
        : model_(model),
          network_(model.network),
          query_(query),
          budget_(budget),
          sets_(*tuning.isa, network_.dimensions()),
          ways_on_(network_.node_count),
          visited_(network_.node_count) {
        ceilings_.reset(*tuning.isa, network_.dimensions());
    }

    void find_ways_on(const std::vector<Path>& front) {
        for (const Path& path : front) ceilings_.insert(mirrored(ceiling_of(path)).data());
        const Network reversed = network_.reversed();
        LowerBounds from_source;
        from_source.start(reversed, {&query_.source, 1}, model_.limits);
        from_source.grow(kInfinite, TaskPool::one_thread(), budget_);
        std::priority_queue<std::pair<Costs, NodeId>, std::vector<std::pair<Costs, NodeId>>, std::greater<>> open;
        const auto offer = [&](Costs costs, NodeId node) {
            Costs whole = costs;
            for (std::uint32_t d = 0; d < whole.size(); ++d) {
                if (from_source.at(d, node) == kInfinite) return;
                whole[d] = network_.combine(d, whole[d], from_source.at(d, node));
            }
            if (ceilings_.covers(mirrored(std::move(whole)).data()) && !fits(node, costs))
                open.emplace(std::move(costs), node);
        };
        for (const NodeId target : query_.targets) offer(Costs(network_.dimensions()), target);
        const auto bytes = [&] { return arena_.bytes() + open.size() * (48 + sizeof(Cost) * network_.dimensions()); };
        while (!open.empty() && !budget_.exhausted_after_step(bytes)) {
            const auto [costs, node] = open.top();
            open.pop();
            if (fits(node, costs)) continue;
            sets_.add(ways_on_[node], lanes(costs), 0, arena_, [](std::uint64_t) {});
            for (ArcId arc = reversed.forward.begin(node); arc < reversed.forward.end(node); ++arc) {
                Costs next = costs;
                network_.extend(next.data(), reversed.forward.cost(arc));
                offer(std::move(next), reversed.forward.head[arc]);
            }
        }
    }

    // Calls found(links) for each path with the values of `known`, until that returns false.
    template <class Found>
    bool list(const Path& known, const Found& found) {
        const Adjacency& arcs = network_.forward;
        std::vector<Visit> stack;
        std::vector<LinkId> links;
        const auto enter = [&](NodeId node, Costs left) {
            visited_[node] = true;
            stack.push_back({node, arcs.begin(node), std::move(left)});
            return !is_target(node) || found(links);
        };
        if (!enter(query_.source, ceiling_of(known))) return false;
        Costs left;
        while (!stack.empty() && !budget_.exhausted_after_step([&] { return arena_.bytes(); })) {
            Visit& visit = stack.back();
            if (visit.next == arcs.end(visit.node)) {
                visited_[visit.node] = false;
                stack.pop_back();
                if (!links.empty()) links.pop_back();
                continue;
            }
            const ArcId arc = visit.next++;
            if (!take(arc, visit.left, left) || (is_free(arc) && walled_in(arcs.head[arc], left))) continue;
            links.push_back(arcs.link[arc]);
            if (!enter(arcs.head[arc], left)) return false;
        }
        return true;
    }

private:
    struct Visit {
        NodeId node;
        ArcId next;
        Costs left;
    };

    static const std::int64_t* lanes(const Costs& costs) { return reinterpret_cast<const std::int64_t*>(costs.data()); }

    // Turns "at most" into "at least", which is what a front can be asked.
    static Costs mirrored(Costs costs) {
        for (Cost& cost : costs) cost = 2 * kMaxPathCost - std::min(cost, 2 * kMaxPathCost);
        return costs;
    }

    Costs ceiling_of(const Path& path) const {
        Costs ceiling = path.costs;
        for (std::size_t d = model_.objectives; d < ceiling.size(); ++d)
            ceiling[d] = std::min(model_.limits[d], kMaxPathCost);
        return ceiling;
    }

    bool fits(NodeId node, const Costs& left) const { return sets_.covers(ways_on_[node], lanes(left)); }
    bool is_target(NodeId node) const { return std::ranges::binary_search(query_.targets, node); }

    bool is_free(ArcId arc) const {
        for (std::uint32_t d = 0; d < model_.objectives; ++d) {
            if (!network_.is_bottleneck(d) && network_.forward.cost(arc)[d] > 0) return false;
        }
        return true;
    }

    bool take(ArcId arc, const Costs& before, Costs& after) const {
        const Cost* cost = network_.forward.cost(arc);
        if (visited_[network_.forward.head[arc]]) return false;
        after = before;
        for (std::uint32_t d = 0; d < after.size(); ++d) {
            if (cost[d] > before[d]) return false;
            after[d] -= network_.is_bottleneck(d) ? 0 : cost[d];
        }
        return fits(network_.forward.head[arc], after);
    }

    // A way on that pays something cannot come back to the path, or cutting that loop would beat the front.
    bool walled_in(NodeId from, const Costs& left) const {
        const Adjacency& arcs = network_.forward;
        std::unordered_set<NodeId> seen{from};
        Costs after;
        for (std::vector<NodeId> pending{from}; !pending.empty();) {
            const NodeId node = pending.back();
            pending.pop_back();
            if (is_target(node)) return false;
            for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
                if (!take(arc, left, after)) continue;
                if (!is_free(arc)) return false;
                if (seen.insert(arcs.head[arc]).second) pending.push_back(arcs.head[arc]);
            }
        }
        return true;
    }

    const Model& model_;
    const Network& network_;
    const Query& query_;
    Budget& budget_;
    kernels::GoalFront<Cost> ceilings_;
    kernels::Arena arena_;
    kernels::LabelSets<std::int64_t> sets_;
    std::vector<kernels::LabelSets<std::int64_t>::Set> ways_on_;
    std::vector<bool> visited_;
};

}  // namespace

bool add_ties(const Model& model, const Query& query, const Tuning& tuning, Budget& budget, std::size_t& room,
              std::vector<Path>& front) {
    TieSearch search(model, query, tuning, budget);
    search.find_ways_on(front);
    for (std::size_t i = 0, vectors = front.size(); i < vectors && !budget.spent(); ++i) {
        const bool all = search.list(front[i], [&](const std::vector<LinkId>& links) {
            if (links == front[i].links) return true;
            if (room == 0) return false;
            --room;
            front.push_back(model.path_along(query.source, links));
            return true;
        });
        if (!all) return false;
    }
    return true;
}

}  // namespace paretopath::pareto
