// Turns links into the arcs of a one-to-all search one at a time, with no knowledge of the others.
//
// A model gives a bottleneck the rank of its value as its cost, which needs all values. Here the cost is the value
// itself, or for `min` its distance below a bound on all values. The order is the same, and so are the Pareto sets.
#pragma once

#include "kernels/one_to_all/set_counter.h"
#include "paretopath/graph/link_block.h"

namespace paretopath::sweep {

namespace one_to_all = kernels::one_to_all;

struct LinkRules {
    // Stands for the built-in `hops`, in which every link has the value 1.
    static constexpr std::uint32_t kHops = kNone;

    // In both of these, `column` is a position in `columns`, or kHops.
    struct Dimension {
        std::uint32_t column = 0;
        std::int64_t offset = 0, step = 1;  // a value is offset + step * cost, and the step is 1 or -1
    };
    struct Range {
        std::uint32_t column = 0;
        std::int64_t least = 0, greatest = 0;
    };

    std::uint64_t links = 0;
    one_to_all::GraphOutline outline;
    std::vector<std::uint32_t> columns;  // the positions in the graph of those that are needed
    std::vector<Dimension> dimensions;
    std::vector<Range> ranges;    // a link with a value outside one of them is left out
    std::vector<NodeId> avoided;  // sorted

    std::vector<one_to_all::ValueScale> scales() const;
};

template <class Archive>
void transfer(Archive& archive, LinkRules::Dimension& d) {
    archive(d.column, d.offset, d.step);
}

template <class Archive>
void transfer(Archive& archive, LinkRules::Range& r) {
    archive(r.column, r.least, r.greatest);
}

template <class Archive>
void transfer(Archive& archive, LinkRules& r) {
    archive(r.links, r.outline.nodes, r.outline.dimensions, r.outline.bottlenecks);
    archive(r.columns, r.dimensions, r.ranges, r.avoided);
}

// Returns the source by which each owner of this rank contributes an equal range of the links. It can be used once, and
// the rules must outlive it. It throws cluster::Interrupted after a request to stop.
one_to_all::ArcSource arcs_of_own_links(const LinkRules& rules, LinkReader read, const one_to_all::Owners& owners);

}  // namespace paretopath::sweep
