// Reads any range of a binary graph's links, so that a rank needs neither the time nor the memory for the others.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "paretopath/base/storage/file.h"
#include "paretopath/graph/link_block.h"

namespace paretopath::io {

// Where a binary graph has the arrays of its links, in bytes from the start of the file.
struct BinaryLayout {
    std::uint64_t checksum = 0;  // as the file states it
    NodeId nodes = 0;
    bool directed = false;
    std::uint64_t tail = 0, head = 0, ways = 0;  // `ways` is 0 if `directed` says it for all links
    std::vector<std::uint64_t> values;           // for each column
};

template <class Archive>
void transfer(Archive& archive, BinaryLayout& b) {
    archive(b.checksum, b.nodes, b.directed, b.tail, b.head, b.ways, b.values);
}

struct BinaryOutline {
    Graph graph;  // its links have not been read or checked, so only their number may be used
    BinaryLayout layout;
};

// Returns nothing unless the path is a regular file with an uncompressed binary graph. With `verify`, it first takes
// the checksum of the whole file, a block at a time. Throws InputError for a damaged file.
std::optional<BinaryOutline> read_binary_outline(const std::filesystem::path& path, bool verify);

class BinaryLinks {
public:
    // Throws InputError unless this is the file that the layout is of.
    BinaryLinks(const std::filesystem::path& path, BinaryLayout layout);

    // It is a LinkReader. Throws InputError for a link with an end or a direction that does not exist.
    void operator()(std::uint64_t first, std::span<const std::uint32_t> columns, LinkBlock& block) const;

private:
    std::shared_ptr<const InputFile> file_;
    BinaryLayout layout_;
};

}  // namespace paretopath::io
