#include "paretopath/io/binary_graph.h"

#include <algorithm>

#include "paretopath/base/decimal.h"
#include "paretopath/base/sealed_file.h"
#include "paretopath/io/limits.h"

namespace paretopath::io {
namespace {

constexpr Seal kSeal{"\x89PPGRAPH", 1};

}  // namespace

bool is_binary_graph(const Array<char>& bytes) {
    return std::string_view(bytes.data(), bytes.size()).starts_with(kSeal.signature);
}

Graph unpack_graph(ArchiveReader& archive, const std::string& name) {
    Graph graph{.file = name};
    archive(graph);
    const Nodes& nodes = graph.nodes;
    const std::size_t links = graph.tail.size();
    const auto absent_or = [](const auto& array, std::size_t size) { return array.empty() || array.size() == size; };
    archive.require(nodes.count > 0 &&
                    nodes.count <= std::min(kMaxNodes, 2 * links + nodes.names.size() + kMaxIsolatedNodes));
    archive.require(absent_or(nodes.names, nodes.count) && absent_or(nodes.labels, nodes.count));
    archive.require(absent_or(nodes.x, nodes.count) && nodes.y.size() == nodes.x.size());
    archive.require(links <= kMaxLinks && graph.head.size() == links && absent_or(graph.positions, links));
    NodeId highest = 0;
    for (std::size_t link = 0; link < links; ++link) highest = std::max({highest, graph.tail[link], graph.head[link]});
    archive.require(highest < nodes.count);
    for (Column& column : graph.columns) {
        archive.require(column.values.size() == links && absent_or(column.text, links));
        archive.require(column.decimals >= 0 && column.decimals <= kMaxDecimals);
        column.file = name;
    }
    return graph;
}

Graph read_binary_graph(const Array<char>& bytes, const std::string& name) {
    ArchiveReader archive = open_sealed(bytes, name, kSeal);
    return unpack_graph(archive, name);
}

void write_binary_graph(const Graph& graph, const std::filesystem::path& path) {
    write_sealed(path, kSeal, [&](ArchiveWriter& archive) { archive(graph); });
}

}  // namespace paretopath::io
