// What a search from the source is asked beyond the query itself. A plain query leaves all of it at its defaults.
#pragma once

#include "kernels/dominance/zone_sieve.h"
#include "paretopath/pareto/stats/check_trace.h"
#include "paretopath/pareto/task.h"
#include "paretopath/search/contraction/contraction.h"

namespace paretopath::pareto {

struct ForwardTask : SearchTask {
    // One band of a bottleneck's values (bands/bands.h).
    struct OneBand {
        Costs floors;              // by dimension: a bottleneck cost below its floor counts as the floor
        std::vector<Costs> known;  // the solutions of earlier bands; nothing that they cover is looked for
    };
    // One round of a search in zones (zones/zone_search.h).
    struct OneRound {
        const kernels::ZoneSieve* sieve = nullptr;  // a new label is kept only if it passes this
        std::size_t bytes_held = 0;                 // what the caller holds meanwhile, for the memory limit
    };

    OneBand band;
    OneRound round;
    const Contraction* core = nullptr;  // set if the network is a core, whose paths take more memory once unpacked
    CheckTrace* trace = nullptr;        // where to record the dominance checks, for --record-checks
};

}  // namespace paretopath::pareto
