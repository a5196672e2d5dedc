// The interface of the exact methods for `protect`. A search advances in short steps, so that several can take turns
// (protector.cpp). Each adds its pairs to a shared PairFront.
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

    // Whether the search should take part in this query. A search that runs alone is not asked.
    virtual bool suits() const { return true; }
    // The effort that start() will take. Effort decides whose turn it is, and its unit is about the time to scan one
    // arc.
    virtual std::size_t effort_to_start() const { return 0; }
    virtual std::size_t bytes_to_start() const { return 0; }
    // Begins the instance's present query. If the instance's budget runs out within start() or step(), the search is
    // of no further use for this query.
    virtual void start() = 0;
    // Takes a short step, and returns the effort that it took.
    virtual std::size_t step(Counters& work) = 0;
    // The total cost below which this search has proved the front final. kInfinite once it has finished.
    virtual Cost proved() const = 0;
    virtual std::size_t bytes() const = 0;

protected:
    PairInstance& instance_;
    PairFront& front_;
};

using PairSearchFactory = std::unique_ptr<PairSearch> (*)(PairInstance&, PairFront&, const ExecutionContext&);

}  // namespace paretopath::protect
