// Reading and writing graphs in any format.
#pragma once

#include <filesystem>
#include <span>

#include "paretopath/graph_options.h"
#include "paretopath/io/formats.h"

namespace paretopath::io {

// Several files are one graph, in the formats that allow it. Looks only at the options of reading.
Graph read_graph(std::span<const std::filesystem::path> paths, const GraphOptions& options = {});
Graph read_graph(const Source& source, const GraphOptions& options = {});

// The extension picks the format; "-" is CSV on standard output.
Losses write_graph(const Graph& given, const std::filesystem::path& path);
// Throws at once what write_graph would throw for the extension.
void require_writable_format(const std::filesystem::path& path);

}  // namespace paretopath::io
