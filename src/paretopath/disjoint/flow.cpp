#include "paretopath/disjoint/flow.h"

#include <cassert>
#include <map>
#include <unordered_map>

#include "paretopath/base/error.h"
#include "paretopath/search/shortest/lexicographic_dijkstra.h"

namespace paretopath::disjoint {
namespace {

template <std::size_t Words>
class MinCostFlow final : public Flow {
public:
    MinCostFlow(Packing packing, Network network, bool node_disjoint)
        : packing_(std::move(packing)),
          network_(std::move(network)),
          split_(node_disjoint ? 1 : 0),
          full_(network_.arc_count()),
          inflow_(network_.node_count) {
        potentials_.reserve(states());
    }

    void start(NodeId source, NodeId target) override {
        for (const auto& [head, used] : entering_) {
            full_[used.arc] = false;
            inflow_[head] = 0;
        }
        entering_.clear();
        for (const NodeId state : shifted_) potentials_[state] = {};
        shifted_.clear();
        source_ = source;
        target_ = target;
        units_ = 0;
    }

    bool augment(bool best_only, Budget& budget, Counters& work) override {
        if (units_ > 0) shift_potentials();
        tree_.start(states(), exit_of(source_));
        limit_to_zero_ = best_only && units_ > 0;
        for (NodeId state = tree_.settle_next(); state != entry_of(target_); state = tree_.settle_next()) {
            if (state == kNone || budget.exhausted_after_step([&] { return tree_.bytes(); })) return false;
            ++work.labels_expanded;
            relax_from(state);
        }
        for (NodeId state = entry_of(target_); tree_[state].parent != kNone; state = tree_[state].parent) {
            if (tree_[state].arc != kNone) toggle(tree_[state].parent >> split_, state >> split_, tree_[state].arc);
        }
        ++units_;
        return true;
    }

    std::vector<std::vector<LinkId>> walks() const override {
        std::map<LinkId, int> directions;
        for (const auto& entry : entering_) ++directions[network_.forward.link[entry.second.arc]];
        std::map<NodeId, std::vector<ArcId>> leaving;
        for (const auto& [head, used] : entering_) {
            if (directions[network_.forward.link[used.arc]] == 1) leaving[used.tail].push_back(used.arc);
        }
        for (auto& entry : leaving) std::ranges::sort(entry.second);
        std::vector<std::vector<LinkId>> all(units_);
        for (std::vector<LinkId>& walk : all) {
            for (NodeId node = source_; node != target_;) {
                assert(!leaving[node].empty());  // flow is conserved
                const ArcId arc = leaving[node].back();
                leaving[node].pop_back();
                walk.push_back(network_.forward.link[arc]);
                node = network_.forward.head[arc];
            }
        }
        return all;
    }

    Cut cut() const override {
        Cut cut;
        for (const auto& [head, used] : entering_) {
            const bool entered = tree_.settled(entry_of(head));
            if (!entered && tree_.settled(exit_of(used.tail))) {
                // Name the node rather than this link into it: unused parallel links would get round the link.
                if (split_ != 0 && head != target_) {
                    cut.nodes.push_back(head);
                } else {
                    cut.links.push_back(network_.forward.link[used.arc]);
                }
            }
            if (entered && !tree_.settled(exit_of(head))) cut.nodes.push_back(head);
        }
        std::ranges::sort(cut.links);
        std::ranges::sort(cut.nodes);
        return cut;
    }

private:
    using Length = Weight<Words>;

    // An arc that carries flow.
    struct FlowArc {
        NodeId tail;
        ArcId arc;
    };

    std::size_t states() const { return std::size_t{network_.node_count} << split_; }
    NodeId entry_of(NodeId node) const { return node << split_; }
    NodeId exit_of(NodeId node) const { return node << split_ | split_; }
    Length weight(ArcId arc) const { return packing_.pack<Words>(network_.forward.cost(arc)); }

    // Each potential should rise by its state's distance, or by the target's if it was not settled. Only differences
    // matter, so the target's distance is taken off all of them, which leaves the unsettled states untouched.
    void shift_potentials() {
        const Length target_distance = tree_[entry_of(target_)].distance;
        for (const NodeId state : tree_.reached()) {
            if (!tree_.settled(state) || tree_[state].distance == target_distance) continue;
            if (potentials_[state] == Length{}) shifted_.push_back(state);
            potentials_[state] = potentials_[state] + (tree_[state].distance - target_distance);
        }
    }

    // Relaxes the residual arcs that leave a state, by their reduced costs.
    void relax_from(NodeId state) {
        const NodeId node = state >> split_;
        const Length here = tree_[state].distance + potentials_[state];
        const auto offer = [&](NodeId next, const Length& length, ArcId arc) {
            if (tree_.settled(next)) return;
            const Length reduced = length - potentials_[next];
            assert(reduced >= tree_[state].distance);
            if (!limit_to_zero_ || reduced == Length{}) tree_.offer(next, reduced, state, arc);
        };
        const bool passed = inflow_[node] > 0;
        // The arc within a split node leads from entry to exit while it is free, and back once a path uses it.
        if (split_ != 0 && passed == (state == exit_of(node))) offer(state ^ 1, here, kNone);
        if (passed && state == entry_of(node)) {  // take back flow that enters here
            for (auto [used, end] = entering_.equal_range(node); used != end; ++used) {
                offer(exit_of(used->second.tail), here - weight(used->second.arc), used->second.arc);
            }
        }
        if (state != exit_of(node)) return;
        const Adjacency& arcs = network_.forward;
        for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
            if (!full_[arc] && arcs.head[arc] != source_) offer(entry_of(arcs.head[arc]), here + weight(arc), arc);
        }
    }

    // Sends flow along a free arc, or takes back the flow of a full one.
    void toggle(NodeId from, NodeId to, ArcId arc) {
        full_[arc].flip();
        if (full_[arc]) {
            entering_.emplace(to, FlowArc{from, arc});
            ++inflow_[to];
        } else {
            const auto [first, last] = entering_.equal_range(from);
            entering_.erase(std::find_if(first, last, [&](const auto& entry) { return entry.second.arc == arc; }));
            --inflow_[from];
        }
    }

    Packing packing_;
    Network network_;
    NodeId split_;  // 1 if a node is two states, else 0
    NodeId source_ = 0, target_ = 0;
    std::size_t units_ = 0;
    bool limit_to_zero_ = false;  // take only paths that are as light as the first
    std::vector<bool> full_;
    std::vector<std::uint32_t> inflow_;
    std::multimap<NodeId, FlowArc> entering_;  // the arcs that carry flow, by head
    kernels::ZeroedArray<Length> potentials_;
    std::vector<NodeId> shifted_;  // the states whose potential is not zero
    LexicographicDijkstra<Words> tree_;
};

}  // namespace

std::unique_ptr<Flow> make_flow(const Network& network, bool node_disjoint) {
    // A residual path costs between minus and plus one simple path, and a potential is the difference of two.
    constexpr Cost kPathsApart = 8;
    for (std::uint32_t d = 0; d < network.dimensions(); ++d) {
        if (simple_path_bound(network, d) > kMaxPathCost / 4) {
            fail("criterion {} is too large for disjoint paths in 64 bits; --decimals rounds it", d + 1);
        }
    }
    return make_for<Flow, MinCostFlow>(Packing(network, network.dimensions(), kPathsApart), network, node_disjoint);
}

}  // namespace paretopath::disjoint
