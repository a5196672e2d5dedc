#include "paretopath/io/graph_files.h"

#include <algorithm>

#include "paretopath/base/text.h"
#include "paretopath/graph/ways.h"
#include "paretopath/io/binary_graph.h"
#include "paretopath/io/foreign.h"
#include "paretopath/io/node_names.h"
#include "paretopath/io/written_cells.h"

namespace paretopath::io {
namespace {

bool names_ends(const GraphOptions& options) {
    return !options.source_column.empty() || !options.target_column.empty();
}

bool is_any_of(const Format& format, std::initializer_list<const Format*> formats) {
    return std::ranges::any_of(formats, [&](const Format* other) { return other->name == format.name; });
}

const Format& choose_format(const Source& source, const GraphOptions& options) {
    if (trim(source.text).empty()) fail("{}: the file is empty", source.name);
    const Format& format = *std::ranges::find_if(text_formats(), [&](const Format& candidate) {
        if (options.format) return candidate.name == *options.format;
        return (candidate.name == kCsv.name && names_ends(options)) || candidate.recognise(source);
    });
    if (!options.format && is_any_of(format, {&kCsv, &kCountedList, &kEdgeList})) refuse_foreign_format(source);
    if (!options.format && is_any_of(format, {&kCountedList, &kEdgeList}))
        refuse_unlike_edge_list(source, format.name == kCountedList.name);
    return format;
}

Graph read_as(const Format& format, const Source& source, const GraphOptions& options) {
    const bool is_table = is_any_of(format, {&kCsv, &kCountedList, &kEdgeList, &kKonect});
    if (options.decimal_mark == DecimalMark::comma && !is_table)
        fail("{}: --decimal-mark is for tables; {} has decimal points", source.name, format.name);
    if (names_ends(options) && format.name != kCsv.name)
        fail("{}: --source-column and --target-column are for a table with a header, not for {}", source.name,
             format.name);
    Graph graph = format.read(source, {.direction_given = options.directed || options.undirected,
                                       .format_given = options.format.has_value(),
                                       .decimal_mark = options.decimal_mark,
                                       .source_column = options.source_column,
                                       .target_column = options.target_column});
    graph.notes.insert(graph.notes.begin(), source.notes.begin(), source.notes.end());
    if (options.directed && !graph.directed && !is_table)
        graph.notes.push_back(source.name +
                              ": it is undirected, but --directed makes each link one-way as first listed");
    if (const std::size_t zones = graph.nodes.no_through.size())
        graph.notes.push_back(
            fmt::format("{}: a path may start or end at its zones ({}), but not pass them", source.name, zones));
    if (!options.node_names) note_respelled_names(graph);
    derive_from_places(graph);
    return graph;
}

// What the user says of names and directions goes before what any file says.
Graph as_chosen(Graph graph, const GraphOptions& options) {
    if (options.directed && options.undirected) fail("--directed and --undirected exclude each other");
    if (options.directed) make_directed(graph);
    if (options.undirected) make_undirected(graph);
    options.node_names ? rename_nodes(graph, *options.node_names) : note_misleading_labels(graph);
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
    return as_chosen(read_as(choose_format(source, options), source, options), options);
}

Graph read_graph(std::span<const std::filesystem::path> paths, const GraphOptions& options) {
    if (paths.empty()) fail("no graph file is given");
    Graph graph;
    const Format* first = nullptr;
    for (const std::filesystem::path& path : paths) {
        const Array<char> bytes = read_unpacked(path);
        if (is_binary_graph(bytes) && paths.size() == 1 && !options.format) {
            if (names_ends(options))
                fail("{}: --source-column and --target-column are not for a binary graph", display_name(path));
            return as_chosen(read_binary_graph(bytes, display_name(path)), options);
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
    return as_chosen(std::move(graph), options);
}

void require_writable_format(const std::filesystem::path& path) { format_to_write(path); }

Losses write_graph(const Graph& given, const std::filesystem::path& path) {
    Graph graph = given;
    for (Column& column : graph.columns) column = with_asked_rounding(column);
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
