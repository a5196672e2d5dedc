// The heuristic of the label searches: the backward searches of the kernel, on a network and a query's threads.
#pragma once

#include "kernels/backward_search/backward_searches.h"
#include "paretopath/graph/network.h"
#include "paretopath/search/budget.h"
#include "paretopath/tasks/task_pool.h"

namespace paretopath::inline search {

class LowerBounds : public kernels::BackwardSearches {
public:
    // Identifies the state of the bounds, for those who cache what they have worked out from them.
    struct Version {
        const LowerBounds* of = nullptr;
        std::size_t starts = 0, growths = 0;

        bool operator==(const Version&) const = default;
        // Whether the two differ at most in how far the bounds had grown.
        bool same_start(const Version& other) const { return of == other.of && starts == other.starts; }
    };

    // Begins anew. Without targets every bound is zero, as are those of the dimensions that have a bit in `skipped`.
    void start(const Network& network, std::span<const NodeId> targets, const Costs& limits, std::uint32_t skipped = 0);
    // Grows the bounds as the kernel's grow() does, on the pool's spare threads, and stops if the budget is spent.
    void grow(std::size_t arcs, TaskPool& pool, Budget& budget);

    Version version() const { return {this, starts_, growths_}; }

private:
    std::size_t starts_ = 0, growths_ = 0;
};

}  // namespace paretopath::inline search
