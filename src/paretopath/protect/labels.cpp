// Pairs from the paths that are Pareto-optimal in their cost and their set of risks.
//
// Problem    One pair for each point of the front of total cost against shared risks. It takes no limits on paths.
// Method     Label setting as in BOA*, with a set of risks R in place of the second cost and inclusion in place of <=.
//            Labels are settled in order of f = g + d, the cost plus the distance to the target. A label's set already
//            holds the risks that lie on every path from its node to the target, which acts as a heuristic and makes
//            more sets comparable. Each path that arrives is paired with itself and the earlier ones.
// Invariant  Swapping a path for one that is no dearer and has a subset of its risks worsens no pair. So a label is
//            dropped if an earlier label, at its node or at the target, has a subset of its risks.
// Cost       A SIMD scan of a node's sets for each label. The number of sets can be exponential in the number of
//            risks: the method suits tens of risks, not hundreds.
#include <cassert>
#include <queue>
#include "paretopath/protect/algorithms.h"

#include "kernels/dominance/risk_sets.h"
#include "kernels/support/radix_queue.h"
#include "paretopath/search/label_path.h"

namespace paretopath::protect {
namespace {

using kernels::kRisksPerWord;
using kernels::RiskWord;

class RiskLabels final : public PairSearch {
public:
    RiskLabels(PairInstance& instance, PairFront& front, const ExecutionContext& context)
        : PairSearch(instance, front),
          arcs_(instance.network().forward),
          scan_(kernels::risk_scan(*context.isa)),
          words_(instance.risks().count() / kRisksPerWord + 1),
          set_(words_) {}

    bool suits() const override { return instance_.limits().count() == 0; }
    std::size_t effort_to_start() const override { return instance_.network().arc_count() * words_; }
    std::size_t bytes_to_start() const override {
        return instance_.network().node_count * (words_ * sizeof(RiskWord) + sizeof(kernels::RiskSets));
    }

    void start() override {
        settled_.resize(instance_.network().node_count);
        for (kernels::RiskSets& sets : settled_) sets.clear();
        labels_.clear();
        sets_.clear();
        arrived_.clear();
        queue_.clear();
        batch_.clear();
        find_risks_ahead();
        std::ranges::fill(set_, 0);
        push({instance_.cheapest(), instance_.source(), kNone, kNone});
    }

    std::size_t step(Counters& work) override {
        if (batch_.empty()) queue_.pop_least(batch_);
        const std::uint32_t id = batch_.back().label;
        const Label label = labels_[id];
        batch_.pop_back();
        effort_ = words_;
        if (covered(label.node, set_of(id))) {
            ++work.labels_dominated;
            return effort_;
        }
        ++work.labels_expanded;
        settled_[label.node].push_back(set_of(id), words_);
        if (label.node == instance_.target()) pair_up(id);
        for (ArcId arc = arcs_.begin(label.node); arc < arcs_.end(label.node); ++arc) {
            if (instance_.reduced_cost(arc) == kInfinite) continue;
            const Label next{label.cost + instance_.reduced_cost(arc), arcs_.head[arc], id, arcs_.link[arc]};
            if (!wanted(next.cost)) continue;
            ++work.labels_made;
            if (instance_.budget().exhausted_after_step([&] { return bytes(); })) break;
            effort_ += words_;
            risks_by_way_of(next.link, next.node);
            for (std::size_t w = 0; w < words_; ++w) set_[w] |= set_of(id)[w];
            if (covered(next.node, set_.data())) {
                ++work.labels_dominated;
            } else {
                push(next);
            }
        }
        return effort_;
    }

    Cost proved() const override {
        if (batch_.empty() && queue_.empty()) return kInfinite;
        const Cost least = batch_.empty() ? queue_.least_key() : batch_.back().cost;
        return wanted(least) ? least + instance_.cheapest() : kInfinite;
    }

    std::size_t bytes() const override {
        return (2 * sets_.capacity() + ahead_.size()) * sizeof(RiskWord) + labels_.capacity() * sizeof(Label) +
               queue_.bytes();
    }

private:
    struct Label {
        Cost cost;  // so far, plus the distance to the target
        NodeId node;
        std::uint32_t parent;
        LinkId link;
    };
    struct Entry {
        Cost cost;
        std::uint32_t label;
        Cost key() const { return cost; }
    };

    const RiskWord* set_of(std::uint32_t label) const { return &sets_[label * words_]; }
    // Whether a path of this cost, paired with the cheapest path, could still improve the front.
    bool wanted(Cost path_cost) const { return front_.to_beat(path_cost + instance_.cheapest()) > 0; }

    void push(const Label& label) {
        queue_.push({label.cost, static_cast<std::uint32_t>(labels_.size())});
        labels_.push_back(label);
        sets_.insert(sets_.end(), set_.begin(), set_.end());
    }

    bool covered(NodeId node, const RiskWord* set) {
        const kernels::RiskSets& at_target = settled_[instance_.target()];
        effort_ += 2 + (settled_[node].size() + at_target.size()) / 64;
        return settled_[node].any_subset(scan_, set, words_) || at_target.any_subset(scan_, set, words_);
    }

    // Sets set_ to the risks of the link and those ahead of its head.
    void risks_by_way_of(LinkId link, NodeId head) {
        std::copy_n(&ahead_[head * words_], words_, set_.begin());
        for (const RiskId risk : instance_.risks().of(link))
            set_[risk / kRisksPerWord] |= RiskWord{instance_.counts(risk)} << risk % kRisksPerWord;
    }

    // Finds for each node the risks that lie on all of its paths to the target. The sets start full, and shrink until
    // nothing changes.
    void find_risks_ahead() {
        const Adjacency& backward = instance_.network().backward;
        Budget& budget = instance_.budget();
        if (!fill_within(budget, ahead_, instance_.network().node_count * words_, ~RiskWord{0})) return;
        std::fill_n(&ahead_[instance_.target() * words_], words_, 0);
        std::vector<bool> queued(instance_.network().node_count);
        for (std::queue<NodeId> changed({instance_.target()}); !changed.empty(); changed.pop()) {
            if (budget.exhausted_after_step([&] { return bytes(); })) return;
            const NodeId node = changed.front();
            queued[node] = false;
            for (ArcId in = backward.begin(node); in < backward.end(node); ++in) {
                const NodeId tail = backward.head[in];
                risks_by_way_of(backward.link[in], node);
                RiskWord lost = 0;
                for (std::size_t w = 0; w < words_; ++w) {
                    lost |= ahead_[tail * words_ + w] & ~set_[w];
                    ahead_[tail * words_ + w] &= set_[w];
                }
                if (lost == 0 || queued[tail]) continue;
                queued[tail] = true;
                changed.push(tail);
            }
        }
    }

    // Paths arrive by rising cost. So for any number of shared risks, the first earlier path that shares fewer is the
    // cheapest such partner; each one found lowers the number to beat.
    void pair_up(std::uint32_t id) {
        assert(arrived_.empty() || labels_[arrived_.back()].cost <= labels_[id].cost);
        arrived_.push_back(id);
        const Cost cost = labels_[id].cost;
        for (std::uint32_t limit = front_.to_beat(cost + instance_.cheapest()); limit > 0;) {
            const std::size_t at = settled_[instance_.target()].first_sharing_fewer(scan_, set_of(id), words_, limit);
            effort_ += words_ * at / 16;
            if (at >= arrived_.size()) break;
            const std::uint32_t partner = arrived_[at];
            std::uint32_t shared = 0;
            for (std::size_t w = 0; w < words_; ++w)
                shared += static_cast<std::uint32_t>(std::popcount(set_of(id)[w] & set_of(partner)[w]));
            const Cost total = cost + labels_[partner].cost;
            if (shared < front_.to_beat(total))
                front_.insert({total, shared, {links_to(labels_, partner), links_to(labels_, id)}});
            limit = front_.to_beat(total);
        }
    }

    const Adjacency& arcs_;
    kernels::RiskScan scan_;
    std::size_t words_, effort_ = 0;
    std::vector<RiskWord> set_, sets_, ahead_;
    std::vector<kernels::RiskSets> settled_;
    std::vector<Label> labels_;
    std::vector<std::uint32_t> arrived_;
    kernels::RadixQueue<Entry> queue_;
    std::vector<Entry> batch_;
};

}  // namespace

std::unique_ptr<PairSearch> make_risk_labels(PairInstance& instance, PairFront& front,
                                             const ExecutionContext& context) {
    return std::make_unique<RiskLabels>(instance, front, context);
}

}  // namespace paretopath::protect
