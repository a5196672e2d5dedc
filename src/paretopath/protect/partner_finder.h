// The search for second paths that partners.cpp runs for each prefix of a first path.
//
// Problem    Given a lower bound on a first path's cost, and some risks that it is sure to have, list the *partners*:
//            the paths with which it may form a pair that the front wants. They come cheapest first.
// Method     Label setting in order of f = g + d, the cost plus the distance to the target. A label holds those of the
//            first path's risks that its path has met or cannot escape (risks/risks_ahead.h). It is dropped if the
//            front wants no pair that costs and shares so much.
// Invariant  Labels reach a node by rising cost. So a label is redundant if an earlier one at its node has a subset of
//            its risks and uses no more of the limits.
// Cost       While nothing may be shared and nothing is limited, one search for a shortest path. Otherwise the number
//            of labels can be exponential.
#pragma once

#include "kernels/support/radix_queue.h"
#include "paretopath/protect/pair_front.h"
#include "paretopath/protect/risks/risks_ahead.h"
#include "paretopath/search/stats/counters.h"

namespace paretopath::protect {

// A lower bound on the cost of a pair, from one on its first path. The first path is by convention the cheaper of the
// two.
inline Cost least_pair_cost(Cost first, Cost partner) { return first + std::max(first, partner); }

class PartnerFinder {
public:
    struct Partner {
        Cost cost;
        std::uint32_t shared;
        std::vector<ArcId> arcs;
    };

    PartnerFinder(const PairInstance& instance, const RisksAhead& ahead, const PairFront& front)
        : instance_(instance), arcs_(instance.network().forward), ahead_(ahead), front_(front), words_(ahead.words()) {}

    // Begins a search for the partners of a first path that has at least these risks and this cost.
    void start(const RiskBits* risks, Cost cost);
    bool finished() const { return batch_.empty() && queue_.empty(); }
    // Takes one label from the queue, adds the work to `effort`, and returns a partner if the label is at the target.
    std::optional<Partner> step(std::size_t& effort, Counters& work);
    std::size_t bytes() const {
        return labels_.capacity() * sizeof(Label) + 2 * rows_.capacity() * sizeof(Cost) + queue_.bytes();
    }

private:
    struct Label {
        NodeId node;
        std::uint32_t parent;
        ArcId arc;
        std::uint32_t shared;
    };
    struct Entry {
        Cost cost;
        std::uint32_t label;
        Cost key() const { return cost; }
    };

    bool wanted(Cost cost, std::uint32_t shared) const {
        return shared < front_.to_beat(least_pair_cost(first_cost_, cost));
    }
    bool covered(NodeId node, const std::uint64_t* row, std::size_t& effort) const;
    void extend(const Entry& entry, ArcId arc, std::size_t& effort);

    const PairInstance& instance_;
    const Adjacency& arcs_;
    const RisksAhead& ahead_;
    const PairFront& front_;
    std::size_t words_, width_ = 0;
    std::vector<RiskBits> first_risks_;
    Cost first_cost_ = 0;
    std::vector<Label> labels_;
    // A label's row is its set of risks, followed by its use of the limits.
    std::vector<std::uint64_t> rows_, next_;
    std::vector<std::vector<std::uint64_t>> settled_;  // rows, by node
    kernels::RadixQueue<Entry> queue_;
    std::vector<Entry> batch_;
};

}  // namespace paretopath::protect
