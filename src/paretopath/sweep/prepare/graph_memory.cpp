#include "paretopath/sweep/prepare/graph_memory.h"

#include "paretopath/base/system/machine.h"
#include "paretopath/generate/models.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/sweep/across_ranks/graph_parts.h"

namespace paretopath::sweep {
namespace {

// To generate a graph of three columns and build its model for one criterion took 84 bytes for each further link, on
// rmat, netmaker and scale-free, and 92 on barabasi. These give 80, so that no graph is refused which would fit.
constexpr double kLeastBytesOfALink = 56, kBytesOfALinksValue = 8;
constexpr std::uint32_t kUsualColumns = 3;

}  // namespace

NodeMemory memory_of_this_machine() {
    static const std::uint64_t kBytes = total_memory();
    return {kBytes, "this machine or its cgroup has"};
}

void require_graph_to_fit(const study::Cell& cell, const NodeMemory& memory) {
    if (!cell.graph_files.empty() || find_parts(cell).exist()) return;
    const GeneratorOptions options = solve::read_generator_options(cell.model, cell.generator);
    const auto [nodes, links] = generate::expected_size(cell.model, options);
    const double needed = links * (kLeastBytesOfALink + kBytesOfALinksValue * options.criteria.value_or(kUsualColumns));
    const auto at_hand = static_cast<double>(memory.bytes);
    if (needed > at_hand) {
        fail("a graph of {:.0f} nodes and about {:.0f} links needs at least {:.1f} GB, and {} {:.1f} GB{}", nodes,
             links, needed / 1e9, memory.whose, at_hand / 1e9, memory.advice);
    }
    generate::require_within_limits(nodes, links);
}

}  // namespace paretopath::sweep
