// The answer of --epsilon, defined as a function of the exact front alone, so that it does not depend on the search.
//
// Method     The vectors are taken in a fixed order, and one is picked unless an earlier pick matches it within
//            1 + epsilon (task.h). The order is that in which the query's fastest strategy finds them:
//              by lead   by the leading criterion, and then best first, as the forward search goes
//              by depth  by depth, and then by lead, as zones go. The depth of y is the least value, over the
//                        scalarisations w, of w . y - (the least w . y' on the front).
// Invariant  A pick depends on no later vector, so that strategy can leave out whatever its picks so far match. What
//            dominates a vector comes before it, so the picks are on the front.
#pragma once

#include <functional>

#include "paretopath/pareto/task.h"
#include "paretopath/pareto/zones/scalarisations.h"

namespace paretopath::pareto {

class EpsilonFilter {
public:
    struct Pick {
        Int128 depth;
        std::size_t index;  // among the vectors
    };

    // Picks among the vectors, which follow one another. They may be those of any paths: the result is the front's
    // picks as long as those, and the best vector of each scalarisation, are among them.
    EpsilonFilter(std::span<const Cost> vectors, const Scalarisations& scalarisations, const SearchTask& task,
                  const kernels::Isa& isa, const std::function<bool()>& must_stop = {});

    const std::vector<Pick>& picks() const { return picks_; }
    // The greatest depth up to which every vector is at or below some threshold. It is negative if the best vector of
    // some scalarisation is above its threshold.
    Int128 depth_within(const LaneValues& thresholds) const;

private:
    std::size_t scalarisation_count_;
    LaneValues best_{};
    std::vector<Pick> picks_;
};

// Keeps the paths that are picked, best first. If must_stop() returns true meanwhile, it keeps only the picks so far.
void keep_epsilon_picks(std::vector<Path>& paths, const Scalarisations& scalarisations, const SearchTask& task,
                        const kernels::Isa& isa, const std::function<bool()>& must_stop);

}  // namespace paretopath::pareto
