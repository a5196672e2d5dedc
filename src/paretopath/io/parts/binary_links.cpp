#include "paretopath/io/parts/binary_links.h"

#include <algorithm>

#include "paretopath/base/storage/sealed_file.h"
#include "paretopath/io/binary_graph.h"

namespace paretopath::io {
namespace {

template <class T>
void read_elements(const InputFile& file, std::uint64_t array, std::uint64_t first, std::vector<T>& elements) {
    file.read(array + first * sizeof(T), std::as_writable_bytes(std::span(elements)));
}

}  // namespace

// The mapping gives the arrays' lengths and places. Its other pages are not touched, and so take no memory.
std::optional<BinaryOutline> read_binary_outline(const std::filesystem::path& path, bool verify) {
    if (std::error_code absent; !std::filesystem::is_regular_file(path, absent)) return std::nullopt;
    const Array<char> bytes = read_file(path);
    if (!is_binary_graph(bytes)) return std::nullopt;
    const InputFile file(path);
    ArchiveReader archive = open_sealed_unchecked(bytes, file.name(), kGraphSeal);
    if (verify) require_checksum(file);
    Graph graph = unpack_outline(archive, file.name(), sealed_version(bytes));
    const auto place_of = [&](const auto& array) {
        return static_cast<std::uint64_t>(reinterpret_cast<const char*>(array.data()) - bytes.data());
    };
    BinaryLayout layout{.checksum = stated_checksum(file),
                        .nodes = graph.nodes.count,
                        .directed = graph.directed,
                        .tail = place_of(graph.tail),
                        .head = place_of(graph.head),
                        .ways = graph.ways.empty() ? 0 : place_of(graph.ways)};
    for (const Column& column : graph.columns) layout.values.push_back(place_of(column.values));
    return BinaryOutline{std::move(graph), std::move(layout)};
}

BinaryLinks::BinaryLinks(const std::filesystem::path& path, BinaryLayout layout)
    : file_(std::make_shared<const InputFile>(path)), layout_(std::move(layout)) {
    if (stated_checksum(*file_) != layout_.checksum)
        fail("{}: the graph changed during the run, or the ranks see different files", file_->name());
}

void BinaryLinks::operator()(std::uint64_t first, std::span<const std::uint32_t> columns, LinkBlock& block) const {
    read_elements(*file_, layout_.tail, first, block.tail);
    read_elements(*file_, layout_.head, first, block.head);
    if (layout_.ways != 0) {
        read_elements(*file_, layout_.ways, first, block.ways);
    } else {
        std::ranges::fill(block.ways, layout_.directed ? kOnward : kBothWays);
    }
    for (std::size_t c = 0; c < columns.size(); ++c)
        read_elements(*file_, layout_.values.at(columns[c]), first, block.values[c]);
    for (std::size_t i = 0; i < block.size(); ++i) {
        if (std::max(block.tail[i], block.head[i]) >= layout_.nodes || block.ways[i] > kBothWays)
            fail("{}: the file is damaged or cut off", file_->name());
    }
}

}  // namespace paretopath::io
