// Lists the ties of a front: every simple path whose cost vector is on it.
//
// Problem    List them for a known front, or for the fronts of many targets. The main search cannot, since with a
//            bottleneck a dominated prefix can extend to a tie.
// Method     One forward search collects each node's Pareto set of prefixes, which are paths from the source. For each
//            vector y of a front, a depth-first search then grows suffixes back from the target. It takes an arc only
//            if some prefix at the arc's tail fits: prefix + arc + suffix <= y.
// Invariant  Every suffix on the stack can be completed to a tie. Where arcs cost nothing, the prefix may have to cross
//            the suffix, so a further search checks that the suffix has not cut itself off from the source.
// Cost       The forward search, and then time in proportion to the paths listed.
#pragma once

#include <vector>

#include "paretopath/model/solver.h"

namespace paretopath::pareto {

class Ties {
public:
    // `front` has one path for each vector of the query's front, or of each target's.
    Ties(std::vector<Path> front, const ParetoOptions& options, const ExecutionContext& context, Budget& budget);

    // Lists the ties that start at `query.source`, as far as --max-ties and the budget allow.
    void list(const Model& model, const Query& query);
    // Whether it is worth listing the ties of another source.
    bool wants_more() const { return !capped_ && !budget_.spent(); }
    // Whether there are more ties than --max-ties allows.
    bool capped() const { return capped_; }
    // Returns the ties, best first. Each vector has a path, even if the listing was cut short.
    std::vector<Path> take();

private:
    void list_with_search(const Model& model, const Query& query);

    std::vector<Path> front_, listed_;
    std::vector<bool> is_listed_;  // for each path of the front
    bool merged_, capped_ = false;
    std::size_t room_;  // how many more ties --max-ties allows
    const kernels::Isa& isa_;
    Budget& budget_;
    Budget::Hold held_;
};

}  // namespace paretopath::pareto
