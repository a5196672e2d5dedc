// The label search of `exact`.
//
// Problem    A path within the ceilings (incumbent.h) of least cost, or a proof that there is none.
// Method     Labels leave the queue in order of a weighted sum plus its lower bound; without a relaxation the sum is
//            the cost alone. A label is dropped if a lower bound takes it past a ceiling, or if its node's front covers
//            it. One that reaches the target becomes the incumbent, which lowers the ceiling on cost.
// Invariant  A path that beats the incumbent has a weighted sum no greater than that of the ceilings. So the search
//            ends at the first label with a greater one; without a relaxation, as soon as the best path is found.
// Cost       A dominance check for each label. Their number can be exponential.
#pragma once

#include "kernels/label_sets/fronts.h"
#include "kernels/support/radix_queue.h"
#include "paretopath/constrained/lagrangian.h"
#include "paretopath/model/solver.h"

namespace paretopath::constrained {

class LimitedSearch {
public:
    LimitedSearch(const Network& network, const LowerBounds& bounds, Incumbent& incumbent,
                  const ExecutionContext& context)
        : network_(network), bounds_(bounds), incumbent_(incumbent), isa_(*context.isa) {}

    // Improves the incumbent. True if it is then known to be the best, or that there is no path.
    // `relaxation` may be null. It gives up, and returns false, after scanning `arc_limit` arcs.
    bool run(const Query& query, const Lagrangian* relaxation, std::size_t arc_limit, Budget& budget, Counters& work);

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
    std::size_t implied_ = 0;  // 1 if labels come by rising cost, so that fronts need not hold it

    std::vector<Label> labels_;
    std::vector<Cost> costs_;  // label by label
    kernels::RadixQueue<Entry> queue_;
    std::vector<Entry> batch_;
    kernels::Fronts<Cost> fronts_;
    kernels::ZeroedArray<kernels::Storage> settled_;
    std::vector<NodeId> touched_;
    kernels::Arena arena_;
};

}  // namespace paretopath::constrained
