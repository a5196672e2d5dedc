// The binary graph (.ppg). Its arrays are used where they lie in the mapped file.
#pragma once

#include <filesystem>

#include "paretopath/base/storage/sealed_file.h"
#include "paretopath/graph/graph.h"

namespace paretopath::io {

inline constexpr Seal kGraphSeal{"\x89PPGRAPH", 3};

bool is_binary_graph(const Array<char>& bytes);
Graph read_binary_graph(const Array<char>& bytes, const std::string& name);
void write_binary_graph(const Graph& graph, const std::filesystem::path& path);

// The part of reading that follows the checksum: nothing that it returns can index out of bounds.
Graph unpack_graph(ArchiveReader& archive, const std::string& name, std::uint64_t version);
// The same without looking at any link: only the nodes and the sizes of the arrays are checked.
Graph unpack_outline(ArchiveReader& archive, const std::string& name, std::uint64_t version);

}  // namespace paretopath::io
