// The answer of --epsilon, as a function of the exact front alone, so that it does not matter how that was searched.
//
// Method     The vectors are taken in a fixed order, and one is picked unless an earlier pick matches it within
//            1 + epsilon. The order is that in which the query's fastest search finds them (plan.h):
//              by lead   the leading criterion, then best first, as the forward search goes
//              by depth  as zones go, then by lead. A vector's depth is the least by which one of its blends
//                        (weights.h) exceeds the front's best in that blend.
// Invariant  A pick depends on no later vector, so that search can leave out whatever its picks so far match. What
//            dominates a vector comes before it, so the picks are on the front.
#pragma once

#include <functional>

#include "paretopath/pareto/task.h"
#include "paretopath/pareto/zones/scalarisations.h"

namespace paretopath::pareto {

class Thinning {
public:
    struct Pick {
        Int128 depth;
        std::size_t index;
    };

    // The vectors follow one another. Those of any paths give the front's picks, if these and the best vector in each
    // blend are among them.
    Thinning(std::span<const Cost> vectors, const Weights& weights, const SearchTask& task, const kernels::Isa& isa,
             const std::function<bool()>& must_stop = {});

    const std::vector<Pick>& picks() const { return picks_; }
    // A vector of at most this depth has a blend at or below its level. Negative if some best is above its level.
    Int128 depth_within(const Weighted& levels) const;

private:
    std::size_t blends_;
    Weighted best_{};
    std::vector<Pick> picks_;
};

// Leaves the picks, best first. If must_stop() says so, only the first of them.
void thin(std::vector<Path>& paths, const Weights& weights, const SearchTask& task, const kernels::Isa& isa,
          const std::function<bool()>& must_stop);

}  // namespace paretopath::pareto
