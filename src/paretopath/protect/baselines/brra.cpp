// The Bicriteria Resilient Routing Algorithm (BRRA).
//
// Problem    One pair for each point of the front of total cost against shared risks.
// Method     Join the target to the source of a copy of the network, so that a path through both is a pair. Rank these
//            paths by cost with the deviation algorithm of Martins, Pascoal and Santos (MPS), and keep each that shares
//            fewer risks than all before it.
// Invariant  A deviation is never cheaper than the path that it leaves, so pairs come by rising cost, and the front is
//            final below the cost of the best candidate.
// Cost       Time and memory in proportion to the pairs ranked. Unless some pair shares nothing that can be avoided,
//            that is all pairs of simple paths.
// Source     Craveirinha, Pascoal, Clímaco (2023), Algorithm 1 and Appendix A.
#include <cassert>
#include <deque>
#include <queue>
#include "paretopath/protect/algorithms.h"

namespace paretopath::protect::baselines {
namespace {

class Brra final : public PairSearch {
public:
    using PairSearch::PairSearch;

    std::size_t bytes_to_start() const override {
        const Network& network = instance_.network();
        return 2 * (network.arc_count() * sizeof(Arc) + network.node_count * (sizeof(ArcId) + sizeof(on_path_[0])));
    }

    void start() override {
        double_the_network();
        on_path_.assign(first_.size(), 0);
        on_first_half_.assign(instance_.risks().count(), 0);
        ranked_ = 0;
        prefixes_.clear();
        candidates_ = {};
        candidates_.push({2 * instance_.cheapest(), kNone, first_[instance_.source()]});
    }

    // Takes the best candidate, and offers the next deviation at each of its nodes from where it deviated itself.
    std::size_t step(Counters& work) override {
        auto [cost, prefix, arc] = candidates_.top();
        candidates_.pop();
        ++work.labels_expanded;
        ++ranked_;
        on_path_[instance_.source()] = ranked_;
        path_.clear();
        for (std::uint32_t at = prefix; at != kNone; at = prefixes_[at].before) path_.push_back(prefixes_[at].arc);
        std::ranges::reverse(path_);
        for (const ArcId taken : path_) on_path_[arcs_[taken].head] = ranked_;

        for (NodeId node = path_.empty() ? instance_.source() : arcs_[path_.back()].head; node != last_node_;) {
            ArcId other = arc + 1;
            while (other < first_[node + 1] && on_path_[arcs_[other].head] == ranked_) ++other;
            if (other < first_[node + 1]) {
                assert(arcs_[other].reduced_cost >= arcs_[arc].reduced_cost);
                candidates_.push({cost - arcs_[arc].reduced_cost + arcs_[other].reduced_cost, prefix, other});
                ++work.labels_made;
            }
            node = arcs_[arc].head;
            if (on_path_[node] == ranked_) return 2 * path_.size();  // the path has a loop
            on_path_[node] = ranked_;
            path_.push_back(arc);
            prefixes_.push_back({prefix, arc});
            prefix = static_cast<std::uint32_t>(prefixes_.size() - 1);
            arc = first_[node];
        }
        test_dominance(cost);
        return 4 * path_.size();
    }

    Cost proved() const override {
        return candidates_.empty() || front_.to_beat(candidates_.top().cost) == 0 ? kInfinite : candidates_.top().cost;
    }

    std::size_t bytes() const override {
        return bytes_to_start() + 2 * candidates_.size() * sizeof(Candidate) + prefixes_.size() * sizeof(Prefix);
    }

private:
    struct Arc {
        Cost reduced_cost;
        NodeId head;
        LinkId link;  // kNone for the bridge between the copies
    };
    struct Prefix {
        std::uint32_t before;
        ArcId arc;
    };
    // A path that follows a prefix, takes one arc, and goes on along the tree of shortest paths.
    struct Candidate {
        Cost cost;
        std::uint32_t prefix;
        ArcId arc;
        bool operator<(const Candidate& other) const { return cost > other.cost; }
    };

    // Builds the two copies of the network, with a bridge from the first's target to the second's source. A node's
    // arcs are sorted by reduced cost, with its arc of the tree first.
    void double_the_network() {
        const NodeId nodes = instance_.network().node_count;
        const Adjacency& arcs = instance_.network().forward;
        first_.clear();
        arcs_.clear();
        arcs_.reserve(2 * arcs.head.size() + 1);
        for (const NodeId offset : {NodeId{0}, nodes}) {
            for (NodeId node = 0; node < nodes; ++node) {
                first_.push_back(static_cast<ArcId>(arcs_.size()));
                if (node == instance_.target() && offset == 0) arcs_.push_back({0, nodes + instance_.source(), kNone});
                const LinkId in_tree = instance_.link_towards_target(node);
                if (in_tree == kNone) continue;
                for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
                    if (instance_.reduced_cost(arc) != kInfinite)
                        arcs_.push_back({instance_.reduced_cost(arc), offset + arcs.head[arc], arcs.link[arc]});
                }
                std::ranges::sort(arcs_.begin() + first_.back(), arcs_.end(), {}, [&](const Arc& arc) {
                    return std::tuple(arc.link != in_tree, arc.reduced_cost, arc.link);
                });
            }
        }
        first_.push_back(static_cast<ArcId>(arcs_.size()));
        last_node_ = nodes + instance_.target();
    }

    // Adds the pair in `path_` to the front, if it shares fewer risks than every cheaper pair and meets the limits.
    void test_dominance(Cost cost) {
        const Risks& risks = instance_.risks();
        const std::uint32_t to_beat = front_.to_beat(cost);
        std::size_t bridge = 0;
        for (; arcs_[path_[bridge]].link != kNone; ++bridge) {
            for (const RiskId risk : risks.of(arcs_[path_[bridge]].link)) on_first_half_[risk] = ranked_;
        }
        std::uint32_t shared = 0;
        for (std::size_t i = bridge + 1; i < path_.size() && shared < to_beat; ++i) {
            for (const RiskId risk : risks.of(arcs_[path_[i]].link)) {
                shared += on_first_half_[risk] == ranked_ && instance_.counts(risk) ? 1 : 0;
                on_first_half_[risk] = 0;  // so that the risk counts once
            }
        }
        if (shared >= to_beat) return;
        PairFront::Point point{cost, shared, {}};
        for (std::size_t i = 0; i < path_.size(); ++i) {
            if (i != bridge) point.paths.at(i < bridge ? 0 : 1).push_back(arcs_[path_[i]].link);
        }
        const auto admitted = [&](const std::vector<LinkId>& links) {
            return instance_.limits().admit(instance_.source(), links);
        };
        if (std::ranges::all_of(point.paths, admitted)) front_.insert(std::move(point));
    }

    std::vector<ArcId> first_, path_;
    std::vector<Arc> arcs_;
    NodeId last_node_ = 0;
    std::uint64_t ranked_ = 0;
    std::vector<std::uint64_t> on_path_, on_first_half_;  // marked with the rank of the current path
    std::deque<Prefix> prefixes_;
    std::priority_queue<Candidate> candidates_;
};

}  // namespace

std::unique_ptr<PairSearch> make_brra_search(PairInstance& instance, PairFront& front,
                                             const ExecutionContext& /*context*/) {
    return std::make_unique<Brra>(instance, front);
}

}  // namespace paretopath::protect::baselines
