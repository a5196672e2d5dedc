// The paths that could be the partner of a first path, of which only some risks may be known so far.
//
// Method     Settle labels in order of cost plus distance to the target. A label holds those of the first path's risks
//            that it has met or cannot escape. It is dropped if the front wants no pair that costs and shares so much.
// Invariant  A label is covered by an earlier one at its node that has a subset of those risks and uses no more of the
//            limits. While nothing may be shared, all sets are empty and this is one search for a shortest path.
#pragma once

#include "kernels/support/radix_queue.h"
#include "paretopath/protect/pair_front.h"
#include "paretopath/protect/risks/risks_ahead.h"
#include "paretopath/search/stats/counters.h"

namespace paretopath::protect {

// The first path is the cheaper of the two.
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

    // The first path has at least these risks and this cost.
    void start(const RiskBits* risks, Cost cost);
    bool finished() const { return batch_.empty() && queue_.empty(); }
    // Takes one label, and adds to the effort. Partners come cheapest first.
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
    // A label's row is its set, then its use of the limits.
    std::vector<std::uint64_t> rows_, next_;
    std::vector<std::vector<std::uint64_t>> settled_;  // rows, by node
    kernels::RadixQueue<Entry> queue_;
    std::vector<Entry> batch_;
};

}  // namespace paretopath::protect
