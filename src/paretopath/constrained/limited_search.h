// The label-setting search of exact.cpp.
//
// Problem    A path of least cost within the ceilings U (incumbent.h), or a proof that there is none.
// Method     A* on labels. A label with the costs g at node v has the key f = w . g + d_w(v, t), for the weights w of
//            the relaxation (lagrangian.h). Without a relaxation f = g_0 + h_0(v), where h_i is the lower bound in
//            dimension i. As in NAMOA*, a node keeps the front of its expanded labels, and a label that this front
//            covers is dropped. So is one with g_i + h_i(v) > U_i for some i. A label at the target becomes the
//            incumbent, which lowers U_0.
// Invariant  The heuristic is consistent, so keys never fall. A path that beats the incumbent has a key of at most w .
//            U, so the search ends at the first greater key. Without a relaxation, that is as soon as the best path is
//            found.
// Cost       A SIMD dominance check for each label. The number of labels can be exponential.
// Source     Without a relaxation, labels come by rising cost, and fronts of three dimensions or more leave the cost
//            out, as in Pulido, Mandow, Pérez de la Cruz, Computers & Operations Research 64 (2015).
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

    // Searches for paths that improve the incumbent. Returns true if the incumbent is then proved best, or if no path
    // exists. Returns false after scanning `arc_limit` arcs, or if the budget runs out. `relaxation` may be null.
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
    // The greatest key that a path which beats the incumbent can have.
    Cost ceiling() const;
    // The key f of a label with these costs, or kInfinite if no continuation stays within the ceilings.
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
    std::vector<Entry> batch_;  // the open labels with the least key
    kernels::Fronts<Cost> fronts_;
    kernels::ZeroedArray<kernels::Storage> settled_;  // each node's front
    std::vector<NodeId> touched_;
    kernels::Arena arena_;
};

}  // namespace paretopath::constrained
