// Every simple path whose values are on a front.
//
// Problem    List them for a known front, or for the fronts of many targets. The main search cannot: with a
//            bottleneck, a dominated beginning can extend to a tie.
// Method     One forward search collects each node's Pareto set of ways in from the source. For each vector of a front,
//            a depth-first search then goes back from the target, and takes an arc only if a way in to its tail fits in
//            what is left of the vector.
// Invariant  The end of a path that has been taken so far can be completed to a tie. Where it could circle at no cost
//            that takes a further check: that it has not walled itself in.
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
    bool wants_more() const { return !capped_ && !budget_.spent(); }
    // Whether there are more ties than --max-ties allows.
    bool capped() const { return capped_; }
    // Best first. Each vector has a path, even if the listing was cut short.
    std::vector<Path> take();

private:
    void list_with_search(const Model& model, const Query& query);

    std::vector<Path> front_, listed_;
    std::vector<bool> is_listed_;  // for each path of the front
    bool merged_, capped_ = false;
    std::size_t room_;
    const kernels::Isa& isa_;
    Budget& budget_;
    Budget::Hold held_;
};

}  // namespace paretopath::pareto
