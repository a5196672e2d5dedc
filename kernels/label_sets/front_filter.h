// Filters sorted vectors to their Pareto front, for many small lists side by side, such as one for each node.
#pragma once

#include "kernels/label_sets/fronts.h"

namespace paretopath::kernels {

// The vectors of a list must come in an order in which none dominates an earlier one, and the first dimension never
// falls: lexicographic order is one. The first dimension then needs no comparing.
template <class Value>
class FrontFilter {
public:
    FrontFilter() = default;
    FrontFilter(const Isa& isa, std::size_t dimensions)
        : fronts_(isa, std::max(dimensions - 1, kFewestCompared)), dimensions_(dimensions) {}

    // Returns whether the next vector of a list is on its front. `kept` belongs to that list, and starts as all zero.
    bool keep(Storage& kept, const Value* vector, Arena& arena) const {
        if (dimensions_ > kFewestCompared) return fronts_.insert(kept, vector + 1, arena);
        const std::array<Value, kFewestCompared> padded{dimensions_ > 1 ? vector[1] : 0, 0};
        return Staircase<Value>::insert(kept, padded[0], padded[1], arena);
    }

private:
    static constexpr std::size_t kFewestCompared = 2;

    Fronts<Value> fronts_;
    std::size_t dimensions_ = 0;
};

}  // namespace paretopath::kernels
