// Some consecutive links of a graph that is too large to be held whole, and the way to get them.
#pragma once

#include <functional>

#include "paretopath/graph/graph.h"

namespace paretopath::inline graph {

struct LinkBlock {
    std::vector<NodeId> tail, head;
    std::vector<Ways> ways;
    std::vector<std::vector<std::int64_t>> values;  // for each wanted column, as Column::values has them

    std::size_t size() const { return tail.size(); }
    void resize(std::size_t links, std::size_t columns) {
        tail.resize(links);
        head.resize(links);
        ways.resize(links);
        values.resize(columns);
        for (std::vector<std::int64_t>& column : values) column.resize(links);
    }
};

// Fills a block, which has its size already, with the links from `first` on. `columns` has the position in the graph of
// each wanted column. Several threads may call it at once.
using LinkReader = std::function<void(std::uint64_t first, std::span<const std::uint32_t> columns, LinkBlock& block)>;

}  // namespace paretopath::inline graph
