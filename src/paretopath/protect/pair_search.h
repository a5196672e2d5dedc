// What the methods for `protect` have in common. Each can be paused.
#pragma once

#include "paretopath/model/solver.h"
#include "paretopath/protect/instance.h"
#include "paretopath/protect/pair_front.h"

namespace paretopath::protect {

class PairSearch {
public:
    PairSearch(PairInstance& instance, PairFront& front) : instance_(instance), front_(front) {}
    PairSearch(const PairSearch&) = delete;
    PairSearch& operator=(const PairSearch&) = delete;
    virtual ~PairSearch() = default;

    // Whether it takes part in this query, where there are others.
    virtual bool suits() const { return true; }
    // Effort decides whose turn it is. Its unit is about the time to scan one arc.
    virtual std::size_t effort_to_start() const { return 0; }
    virtual std::size_t bytes_to_start() const { return 0; }
    // If the instance's budget runs out within start() or a step, the search is of no further use for this query.
    virtual void start() = 0;
    // Takes a short step, and returns the effort that it took.
    virtual std::size_t step(Counters& work) = 0;
    // The front is final below this cost; kInfinite once nothing is left to do.
    virtual Cost proved() const = 0;
    virtual std::size_t bytes() const = 0;

protected:
    PairInstance& instance_;
    PairFront& front_;
};

using PairSearchFactory = std::unique_ptr<PairSearch> (*)(PairInstance&, PairFront&, const ExecutionContext&);

}  // namespace paretopath::protect
