#include "paretopath/io/graph_files.h"

#include <algorithm>

#include "paretopath/base/text.h"
#include "paretopath/io/binary_graph.h"

namespace paretopath::io {
namespace {

const Format& choose_format(const Source& source, const GraphOptions& options) {
    if (trim(source.text).empty()) fail("{}: the file is empty", source.name);
    return *std::ranges::find_if(text_formats(), [&](const Format& format) {
        return options.format ? format.name == *options.format : format.recognise(source);
    });
}

Graph read_as(const Format& format, const Source& source, const GraphOptions& options) {
    if (options.decimal_mark == DecimalMark::comma && format.name != kCsv.name && format.name != kEdgeList.name) {
        fail("{}: --decimal-mark is for tables; {} has decimal points", source.name, format.name);
    }
    Graph graph = format.read(source, {.directed = options.directed, .decimal_mark = options.decimal_mark});
    graph.notes.insert(graph.notes.begin(), source.notes.begin(), source.notes.end());
    derive_from_places(graph);
    return graph;
}

Graph with_direction_checked(Graph graph, const GraphOptions& options) {
    if (options.directed && !graph.directed)
        fail("{}: the file says that it is undirected; --directed is for CSV and edge lists", graph.file);
    return graph;
}

// Null for the binary format.
const Format* format_to_write(const std::filesystem::path& path) {
    const std::string extension = path == "-" ? ".csv" : lower(path.extension().string());
    std::string known = ".ppg";
    if (extension == known) return nullptr;
    for (const Format& format : text_formats()) {
        for (const std::string& own : split(format.extensions, " ")) {
            if (own == extension) return &format;
            known += ", " + own;
        }
    }
    fail("{}: the extension must name a format that can be written: {}", path.string(), known);
}

}  // namespace

Graph read_graph(const Source& source, const GraphOptions& options) {
    return with_direction_checked(read_as(choose_format(source, options), source, options), options);
}

Graph read_graph(std::span<const std::filesystem::path> paths, const GraphOptions& options) {
    if (paths.empty()) fail("no graph file is given");
    Graph graph;
    const Format* first = nullptr;
    for (const std::filesystem::path& path : paths) {
        const Array<char> bytes = read_unpacked(path);
        if (is_binary_graph(bytes) && paths.size() == 1 && !options.format) {
            return with_direction_checked(read_binary_graph(bytes, display_name(path)), options);
        }
        if (is_binary_graph(bytes)) fail("{}: a binary graph stands alone and takes no --format", display_name(path));
        const Source source = decode(display_name(path), bytes, options.encoding);
        const Format& format = choose_format(source, options);
        if (first == nullptr) {
            first = &format;
            graph = read_as(format, source, options);
        } else if (first == &format && format.join != nullptr) {
            format.join(graph, read_as(format, source, options));
        } else {
            fail("{}: it cannot be joined with {}; only DIMACS files, or Rocketfuel .intra files, form one graph",
                 source.name, graph.file);
        }
    }
    return with_direction_checked(std::move(graph), options);
}

void require_writable_format(const std::filesystem::path& path) { format_to_write(path); }

Losses write_graph(const Graph& graph, const std::filesystem::path& path) {
    const Format* format = format_to_write(path);
    if (format == nullptr) {
        write_binary_graph(graph, path);
        return {};
    }
    OutputFile file(path);
    Losses lost = format->write(graph, file);
    file.commit();
    return lost;
}

}  // namespace paretopath::io
