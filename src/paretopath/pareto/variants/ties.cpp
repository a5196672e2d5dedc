#include "paretopath/pareto/variants/ties.h"

#include <algorithm>
#include <new>
#include <queue>
#include <tuple>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "kernels/label_sets/goal_front.h"
#include "kernels/label_sets/serial_label_set.h"
#include "paretopath/model/path_values.h"
#include "paretopath/search/bundles.h"
#include "paretopath/search/shortest/lower_bounds.h"

namespace paretopath::pareto {
namespace {

class TieSearch {
public:
    TieSearch(const Model& model, NodeId source, const kernels::Isa& isa, Budget& budget)
        : model_(model),
          network_(model.network),
          source_(source),
          isa_(isa),
          budget_(budget),
          sets_(isa, network_.dimensions()),
          visited_(network_.node_count) {
        prefixes_.reserve(network_.node_count);
        least_lead_.reserve(network_.node_count);
        while (lead_ + 1 < model.objectives && network_.is_bottleneck(lead_)) ++lead_;
    }

    // Finds each node's Pareto set of prefixes. It keeps only those that can lead to a vector of the front at one of
    // the targets, or without targets all.
    void find_prefixes(const std::vector<Path>& front, std::span<const NodeId> targets) {
        kernels::GoalFront<Cost> ceilings;
        ceilings.reset(isa_, network_.dimensions());
        for (std::size_t i = 0; i < front.size() && !targets.empty() && !must_stop(); ++i) {
            const Costs ceiling = mirrored(ceiling_of(front[i]));
            if (!ceilings.covers(ceiling.data())) ceilings.insert(ceiling.data());
        }
        LowerBounds to_targets;
        to_targets.start(network_, targets, model_.limits);
        to_targets.grow(kInfinite, TaskPool::one_thread(), budget_);
        const auto can_reach_the_front = [&](Costs costs, NodeId node) {
            for (std::uint32_t d = 0; d < costs.size(); ++d) {
                if (to_targets.at(d, node) == kInfinite) return false;
                costs[d] = network_.combine(d, costs[d], to_targets.at(d, node));
            }
            return ceilings.covers(mirrored(std::move(costs)).data());
        };
        const auto offer = [&](Costs costs, NodeId node, NodeId before) {
            const bool wanted = targets.empty() ? model_.within_limits(costs) : can_reach_the_front(costs, node);
            if (wanted && !fits(node, costs)) open_.emplace(std::move(costs), node, before);
        };
        const Adjacency& arcs = network_.forward;
        OnwardArcs onward(arcs);
        for (offer(Costs(network_.dimensions()), source_, kNone); !open_.empty() && !must_stop();) {
            Costs costs;
            NodeId node = 0;
            NodeId before = 0;
            std::tie(costs, node, before) = open_.top();
            open_.pop();
            if (fits(node, costs)) continue;
            sets_.add(prefixes_[node], lanes(costs), 0, arena_, [](std::uint64_t) {});
            least_lead_[node] = std::max(least_lead_[node], ~costs[lead_]);
            onward.for_each(node, before, [&](ArcId arc) {
                Costs next = costs;
                network_.extend(next.data(), arcs.cost(arc));
                offer(std::move(next), arcs.head[arc], node);
                return !must_stop();
            });
        }
    }

    // Calls found(links) for each path to the target with the values of `known`. Returns false if found() does, or the
    // budget runs out.
    template <class Found>
    bool list(const Path& known, NodeId target, const Found& found) {
        if (must_stop()) return false;
        Costs left = ceiling_of(known);
        if (!fits(target, left)) return true;
        if (target == source_) return found({});
        const Adjacency& arcs = network_.backward;
        std::vector<Visit> stack;
        std::vector<LinkId> links;  // from the target back
        const auto enter = [&](NodeId node) {
            visited_[node] = true;
            stack.push_back({node, arcs_into(node), left});
        };
        for (enter(target); !stack.empty();) {
            if (must_stop()) return false;
            Visit& visit = stack.back();
            if (visit.untried.empty() || visit.untried.front().least_lead > visit.left[lead_]) {
                visited_[visit.node] = false;
                stack.pop_back();
                if (!links.empty()) links.pop_back();
                continue;
            }
            const ArcId arc = visit.untried.front().arc;
            visit.untried = visit.untried.subspan(1);
            if (!take(arc, visit.left, left) || (is_free(arc) && is_cut_off(arcs.head[arc], left))) continue;
            links.push_back(arcs.link[arc]);
            if (arcs.head[arc] != source_) {
                enter(arcs.head[arc]);
                continue;
            }
            if (!found({links.rbegin(), links.rend()})) return false;
            links.pop_back();
        }
        return true;
    }

private:
    // A backward arc, with the least that a prefix and the arc cost together in the leading criterion.
    struct ArcIn {
        Cost least_lead;
        ArcId arc;
    };
    struct Visit {
        NodeId node;
        std::span<const ArcIn> untried;
        Costs left;  // what a prefix at this node may cost
    };
    using Label = std::tuple<Costs, NodeId, NodeId>;  // at a node, and the node that it came from

    static const std::int64_t* lanes(const Costs& costs) { return reinterpret_cast<const std::int64_t*>(costs.data()); }

    // Reverses the order of costs. A front can be asked whether one of its vectors is at most a given one, and this
    // turns that into "at least".
    static Costs mirrored(Costs costs) {
        for (Cost& cost : costs) cost = 2 * kMaxPathCost - std::min(cost, 2 * kMaxPathCost);
        return costs;
    }

    bool must_stop() {
        return budget_.exhausted_after_step([&] {
            const std::size_t bytes_of_a_label = 2 * sizeof(Label) + sizeof(Cost) * network_.dimensions();
            return arena_.bytes() + open_.size() * bytes_of_a_label + bytes_of_arcs_;
        });
    }

    // The most that a tie of the path may cost: its criteria, and the limits of the other dimensions.
    Costs ceiling_of(const Path& path) const {
        Costs ceiling = path.costs;
        for (std::size_t d = model_.objectives; d < ceiling.size(); ++d)
            ceiling[d] = std::min(model_.limits[d], kMaxPathCost);
        return ceiling;
    }

    // Whether some prefix at the node costs at most `left`.
    bool fits(NodeId node, const Costs& left) const { return sets_.covers(prefixes_[node], lanes(left)); }

    // Returns the node's incoming arcs, cheapest first, so that a hub's arcs are not all tried again for each path
    // through it.
    std::span<const ArcIn> arcs_into(NodeId node) {
        const auto [entry, fresh] = arcs_into_.try_emplace(node);
        std::vector<ArcIn>& sorted = entry->second;
        if (!fresh) return sorted;
        const Adjacency& arcs = network_.backward;
        for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
            if (const Cost least = ~least_lead_[arcs.head[arc]]; least != kInfinite)
                sorted.push_back({network_.combine(lead_, least, arcs.cost(arc)[lead_]), arc});
        }
        std::ranges::sort(sorted, {}, [](const ArcIn& in) { return std::pair(in.least_lead, in.arc); });
        bytes_of_arcs_ += 2 * sizeof(*entry) + sorted.capacity() * sizeof(ArcIn);
        return sorted;
    }

    bool is_free(ArcId arc) const {
        for (std::uint32_t d = 0; d < model_.objectives; ++d) {
            if (!network_.is_bottleneck(d) && network_.backward.cost(arc)[d] > 0) return false;
        }
        return true;
    }

    // Works out what is left for a prefix after the arc, and returns whether the suffix can take the arc.
    bool take(ArcId arc, const Costs& before, Costs& after) const {
        const Cost* cost = network_.backward.cost(arc);
        if (visited_[network_.backward.head[arc]]) return false;
        after = before;
        for (std::uint32_t d = 0; d < after.size(); ++d) {
            if (cost[d] > before[d]) return false;
            after[d] -= network_.is_bottleneck(d) ? 0 : cost[d];
        }
        return fits(network_.backward.head[arc], after);
    }

    // Whether every prefix that fits at `from` has to cross the suffix. Only free arcs need to be followed: a prefix
    // that pays for an arc cannot have met the suffix before that arc, or cutting the loop out would beat the front.
    bool is_cut_off(NodeId from, const Costs& left) {
        std::unordered_set<NodeId> seen{from};
        Costs after;
        for (std::vector<NodeId> pending{from}; !pending.empty();) {
            const NodeId node = pending.back();
            pending.pop_back();
            if (node == source_) return false;
            for (const auto& [least_lead, arc] : arcs_into(node)) {
                if (least_lead > left[lead_] || must_stop()) break;
                if (!take(arc, left, after)) continue;
                const NodeId tail = network_.backward.head[arc];
                if (!is_free(arc) || tail == source_) return false;
                const bool is_new = seen.insert(tail).second;
                if (is_new) pending.push_back(tail);
            }
        }
        return true;
    }

    const Model& model_;
    const Network& network_;
    NodeId source_;
    const kernels::Isa& isa_;
    Budget& budget_;
    std::uint32_t lead_ = 0;  // the first criterion that is a sum, if any is
    kernels::Arena arena_;
    kernels::SerialLabelSets<std::int64_t> sets_;
    kernels::ZeroedArray<kernels::SerialLabelSets<std::int64_t>::Set> prefixes_;
    kernels::ZeroedArray<Cost> least_lead_;  // of each node's prefixes; inverted, so that zero is infinite
    std::priority_queue<Label, std::vector<Label>, std::greater<>> open_;
    std::unordered_map<NodeId, std::vector<ArcIn>> arcs_into_;
    std::size_t bytes_of_arcs_ = 0;
    std::vector<bool> visited_;
};

}  // namespace

Ties::Ties(std::vector<Path> front, const ParetoOptions& options, const ExecutionContext& context, Budget& budget)
    : front_(std::move(front)),
      is_listed_(front_.size()),
      merged_(options.fronts == ParetoOptions::Fronts::merged),
      room_(options.max_ties),
      isa_(*context.isa),
      budget_(budget),
      held_(budget, bytes_of(front_)) {}

void Ties::list(const Model& model, const Query& query) {
    try {
        list_with_search(model, query);
    } catch (const std::bad_alloc&) {
        budget_.run_out_of_memory();
    }
}

void Ties::list_with_search(const Model& model, const Query& query) {
    TieSearch search(model, query.source, isa_, budget_);
    search.find_prefixes(front_, query.targets);
    const ProductLimits products(model, query);
    for (std::size_t i = 0; i < front_.size(); ++i) {
        const Path& known = front_[i];
        const auto found = [&](std::vector<LinkId> links) {
            const bool is_known = known.start(query) == query.source && links == known.links;
            Path path = model.path_along(query.source, std::move(links));
            if (products.missed_by(query.source, path) != nullptr) return !budget_.exhausted(0);
            capped_ = !is_known && room_ == 0;
            if (capped_) return false;
            if (!query.other_sources.empty()) path.source = query.source;
            held_.add(bytes_of(path));
            listed_.push_back(std::move(path));
            room_ -= is_known ? 0 : 1;
            is_listed_[i] = is_listed_[i] || is_known;
            return !budget_.exhausted(0);
        };
        for (const NodeId target : merged_ ? std::span(query.targets) : std::span(&known.target, 1)) {
            if (!search.list(known, target, found)) return;
        }
    }
}

std::vector<Path> Ties::take() {
    for (std::size_t i = 0; i < front_.size(); ++i) {
        if (!is_listed_[i]) listed_.push_back(std::move(front_[i]));
    }
    // Equal paths keep the order in which they were listed. Comparing their links could take longer than finding them.
    std::ranges::stable_sort(listed_, {}, [](const Path& path) { return std::tie(path.costs, path.target); });
    return std::move(listed_);
}

}  // namespace paretopath::pareto
