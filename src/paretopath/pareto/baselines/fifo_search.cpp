#include "paretopath/pareto/baselines/fifo_search.h"

namespace paretopath::pareto::baselines {

bool fits_32_bit_lanes(const Network& network) {
    // A simple path leaves each node at most once.
    for (std::uint32_t d = 0; d < network.dimensions(); ++d) {
        Cost longest = 0;
        for (NodeId node = 0; node < network.node_count; ++node) {
            Cost dearest = 0;
            for (ArcId arc = network.forward.begin(node); arc < network.forward.end(node); ++arc)
                dearest = std::max(dearest, network.forward.cost(arc)[d]);
            longest = network.combine(d, longest, dearest);
            if (longest >= Cost{1} << 29) return false;
        }
    }
    return true;
}

void keep_proved(std::vector<Path>& paths, const Costs& optimum, std::size_t objectives) {
    std::erase_if(paths, [&](const Path& path) { return covers(optimum, path.costs, objectives); });
}

}  // namespace paretopath::pareto::baselines
