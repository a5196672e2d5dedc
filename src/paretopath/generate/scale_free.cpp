#include "paretopath/generate/scale_free.h"

#include <algorithm>

#include "paretopath/base/error.h"
#include "paretopath/generate/models.h"

namespace paretopath::generate {

ScaleFree::ScaleFree(const GeneratorOptions& options)
    : nodes_(options.nodes.value_or(0)),
      links_per_node_(options.links_per_node.value_or(2)),
      ends_(options.seed, "scale-free ends"),
      values_(options.seed, "scale-free values") {
    if (!options.nodes) fail("--nodes is needed");
}

Graph ScaleFree::outline() const {
    Graph graph = Draft{.nodes = nodes_}.finish();
    for (const Values& column : kColumns)
        graph.columns.push_back({.name = std::string(column.name), .file = graph.file});
    return graph;
}

NodeId ScaleFree::head_of(std::uint64_t link) const {
    std::uint64_t end = 2 * link + 1;
    while (end % 2 == 1) end = ends_.at(end).below(end);
    return static_cast<NodeId>(end / 2 / links_per_node_);
}

void ScaleFree::operator()(std::uint64_t first, std::span<const std::uint32_t> columns, LinkBlock& block) const {
    for (std::size_t i = 0; i < block.size(); ++i) {
        const std::uint64_t link = first + i;
        block.tail[i] = static_cast<NodeId>(link / links_per_node_);
        block.head[i] = head_of(link);
        block.ways[i] = kBothWays;
    }
    for (std::size_t c = 0; c < columns.size(); ++c) {
        const Values& range = kColumns.at(columns[c]);
        const std::int64_t steps = (range.greatest - range.least) / range.step;
        const Random stream = values_.at(columns[c]);
        for (std::size_t i = 0; i < block.size(); ++i)
            block.values[c][i] = range.least + range.step * stream.at(first + i).between(0, steps);
    }
}

Graph generate_scale_free(const GeneratorOptions& options) {
    const ScaleFree model(options);
    require_room(model.nodes(), static_cast<double>(model.links()));
    constexpr std::array<std::uint32_t, ScaleFree::kColumns.size()> kAll{0, 1, 2};
    LinkBlock block;
    block.resize(model.links(), kAll.size());
    model(0, kAll, block);
    Graph graph = model.outline();
    graph.tail = std::move(block.tail);
    graph.head = std::move(block.head);
    for (const std::uint32_t column : kAll) graph.columns[column].values = std::move(block.values[column]);
    return graph;
}

}  // namespace paretopath::generate
