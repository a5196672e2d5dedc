#include "paretopath/io/binary_graph.h"

#include <algorithm>

#include "paretopath/base/decimal.h"
#include "paretopath/io/limits.h"

namespace paretopath::io {
namespace {

// Each number must have the sign of its rounded value, and fit as a whole number.
bool has_sound_numbers(const Column& column) {
    const Numbers& numbers = column.unrounded;
    if (numbers.digits.size() != numbers.exponents.size()) return false;
    if (!numbers.empty() && numbers.digits.size() != column.values.size()) return false;
    for (LinkId link = 0; link < numbers.digits.size(); ++link) {
        if (column.values[link] == Column::kNoNumber) continue;
        if ((numbers.digits[link] < 0) != (column.values[link] < 0) || !column.exact(link).scaled(0)) return false;
    }
    return true;
}

}  // namespace

bool is_binary_graph(const Array<char>& bytes) {
    return std::string_view(bytes.data(), bytes.size()).starts_with(kGraphSeal.signature);
}

Graph unpack_outline(ArchiveReader& archive, const std::string& name, std::uint64_t version) {
    Graph graph{.file = name};
    if (version == 1) {
        transfer_version_1(archive, graph);
    } else if (version == 2) {
        transfer_version_2(archive, graph);
    } else {
        transfer(archive, graph);
    }
    const Nodes& nodes = graph.nodes;
    const std::size_t links = graph.tail.size();
    const auto absent_or = [](const auto& array, std::size_t size) { return array.empty() || array.size() == size; };
    archive.require(nodes.count > 0 &&
                    nodes.count <= std::min(kMaxNodes, 2 * links + nodes.names.size() + kMaxIsolatedNodes));
    archive.require(absent_or(nodes.names, nodes.count) && absent_or(nodes.labels, nodes.count));
    archive.require(absent_or(nodes.x, nodes.count) && nodes.y.size() == nodes.x.size());
    archive.require(links <= kMaxLinks && graph.head.size() == links && absent_or(graph.positions, links));
    archive.require(absent_or(graph.ways, links) && (graph.directed || graph.ways.empty()));
    archive.require(std::ranges::all_of(nodes.no_through, [&](NodeId node) { return node < nodes.count; }));
    for (Column& column : graph.columns) {
        archive.require(column.values.size() == links && absent_or(column.text, links));
        archive.require(column.decimals >= 0 && column.decimals <= kMaxDecimals);
        archive.require(absent_or(column.spelling, links));
        archive.require(column.asked_decimals >= Column::kNotAsked && column.asked_decimals <= Column::kFinest);
        archive.require(column.places >= 0 && column.places <= Column::kFinest);
        archive.require(column.way_back.empty() || (graph.directed && graph.ways.size() == links &&
                                                    graph.find_column(column.way_back) != nullptr));
        column.file = name;
    }
    return graph;
}

Graph unpack_graph(ArchiveReader& archive, const std::string& name, std::uint64_t version) {
    Graph graph = unpack_outline(archive, name, version);
    NodeId highest = 0;
    for (LinkId link = 0; link < graph.link_count(); ++link)
        highest = std::max({highest, graph.tail[link], graph.head[link]});
    archive.require(highest < graph.nodes.count);
    archive.require(std::ranges::all_of(graph.ways, [](Ways ways) { return ways <= kBothWays; }));
    archive.require(std::ranges::all_of(graph.columns, has_sound_numbers));
    return graph;
}

Graph read_binary_graph(const Array<char>& bytes, const std::string& name) {
    ArchiveReader archive = open_sealed(bytes, name, kGraphSeal);
    return unpack_graph(archive, name, sealed_version(bytes));
}

void write_binary_graph(const Graph& graph, const std::filesystem::path& path) {
    write_sealed(path, kGraphSeal, [&](ArchiveWriter& archive) { archive(graph); });
}

}  // namespace paretopath::io
