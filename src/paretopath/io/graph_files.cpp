#include "paretopath/io/graph_files.h"

#include <algorithm>
#include <array>

#include "paretopath/base/text.h"
#include "paretopath/io/binary_graph.h"

namespace paretopath {
namespace {

const Format& choose_format(const Source& source, const Options& options) {
    if (trim(source.text).empty()) fail("{}: the file is empty", source.name);
    if (!options.has("format"))
        return *std::ranges::find_if(text_formats(), [&](const Format& f) { return f.recognise(source); });
    std::vector<std::string> names;
    for (const Format& format : text_formats()) names.emplace_back(format.name);
    return text_formats()[options.choice("format", names)];
}

Graph read_as(const Format& format, const Source& source, const Options& options) {
    const auto mark = static_cast<DecimalMark>(options.choice("decimal-mark", {"detect", "point", "comma"}));
    if (mark == DecimalMark::comma && format.name != kCsv.name && format.name != kEdgeList.name) {
        fail("{}: --decimal-mark is for tables; {} has decimal points", source.name, format.name);
    }
    Graph graph = format.read(source, {.directed = options.has("directed"), .decimal_mark = mark});
    graph.notes.insert(graph.notes.begin(), source.notes.begin(), source.notes.end());
    derive_from_places(graph);
    return graph;
}

Graph with_direction_checked(Graph graph, const Options& options) {
    if (options.has("directed") && !graph.directed)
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

std::span<const OptionSpec> read_options() {
    static constexpr std::array<OptionSpec, 4> kSpecs{{
        {"format", OptionSpec::single, "NAME",
         "csv, edge-list, dimacs, brite, cch, intra, sndlib, sndlib-xml, gml, graphml, json or lgf (default: by "
         "content)"},
        {"directed", OptionSpec::flag, "", "each row of a CSV or edge list is a one-way link"},
        {"encoding", OptionSpec::single, "NAME", "the text's encoding, as iconv names it (default: detected)"},
        {"decimal-mark", OptionSpec::single, "MARK", "point or comma, for a table with numbers such as 1,500"},
    }};
    return kSpecs;
}

Graph read_graph(const Source& source, const Options& options) {
    return with_direction_checked(read_as(choose_format(source, options), source, options), options);
}

Graph read_graph(std::span<const std::filesystem::path> paths, const Options& options) {
    if (paths.empty()) fail("no graph file is given");
    Graph graph;
    const Format* first = nullptr;
    for (const std::filesystem::path& path : paths) {
        const Array<char> bytes = read_unpacked(path);
        if (is_binary_graph(bytes) && paths.size() == 1 && !options.has("format")) {
            return with_direction_checked(read_binary_graph(bytes, display_name(path)), options);
        }
        if (is_binary_graph(bytes)) fail("{}: a binary graph stands alone and takes no --format", display_name(path));
        const Source source = decode(display_name(path), bytes, options.text("encoding", ""));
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

}  // namespace paretopath
