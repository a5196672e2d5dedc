// The label-setting search of `exact`.
//
// Method     Labels leave the queue in order of a weighted sum plus its lower bound; without a relaxation the sum is
//            the cost alone. A label dies if a lower bound takes it past a ceiling, or if its node's front covers it.
// Invariant  A path that beats the incumbent weighs no more than the ceilings. The search ends at the first label that
//            does, and without a relaxation that is as soon as the best path is found.
#pragma once

#include "kernels/fronts.h"
#include "paretopath/constrained/lagrangian.h"
#include "paretopath/search/solver.h"

namespace paretopath {

class LimitedSearch {
public:
    LimitedSearch(const Network& network, const LowerBounds& bounds, Incumbent& incumbent, const Tuning& tuning)
        : network_(network), bounds_(bounds), incumbent_(incumbent), isa_(*tuning.isa) {}

    // Improves the incumbent. True if it is then known to be the best, or that there is no path.
    // `relaxation` may be null. The work limit is in arcs scanned.
    bool run(const Query& query, const Lagrangian* relaxation, std::size_t work_limit, Budget& budget, Counters& work);

private:
    struct Label {
        NodeId node;
        std::uint32_t parent;
        LinkId link;
    };
    struct Entry {
        Cost estimate;
        std::uint32_t label;
        Cost key() const { return estimate; }
    };

    void reset();
    Cost ceiling() const;
    Cost estimate(NodeId node, const Cost* costs) const;
    void expand(const Entry& entry, NodeId target, Counters& work);
    std::uint32_t add_label(const Label& label, const Cost* costs);
    std::size_t bytes() const;

    const Network& network_;
    const LowerBounds& bounds_;
    Incumbent& incumbent_;
    const kernels::Isa& isa_;
    const Lagrangian* relaxation_ = nullptr;
    std::size_t implied_ = 0;  // 1 if the queue's order lets the fronts leave out the cost

    std::vector<Label> labels_;
    std::vector<Cost> costs_;  // label by label
    kernels::RadixQueue<Entry> queue_;
    std::vector<Entry> batch_;
    kernels::Fronts<Cost> fronts_;
    kernels::ZeroedArray<kernels::Storage> settled_;
    std::vector<NodeId> touched_;
    kernels::Arena arena_;
};

}  // namespace paretopath
