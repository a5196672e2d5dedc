#include "paretopath/io/formats.h"

#include <algorithm>
#include <array>

#include "paretopath/base/text.h"
#include "paretopath/io/limits.h"
#include "paretopath/io/units.h"
#include "paretopath/io/written_cells.h"

namespace paretopath::io {

std::span<const Format> text_formats() {
    // Those with a mark of their own come before the table, and those that only their counts give away after it.
    static const std::array kFormats{
        kGraphMl,       kGexf,  kSndlibXml,         kSndlibNative, kTntp,  kGnpy, kNodeLink,    kMatrixMarket,
        kKonect,        kPajek, kRepetita,          kNdnSim,       kBrite, kLgf,  kGml,         kDimacs,
        kRocketfuelMap, kCsv,   kRocketfuelWeights, kMetis,        kRcsp,  kInet, kCountedList, kEdgeList};
    return kFormats;
}

std::string_view first_content(const Source& source, std::string_view comment_marks) {
    Lines lines(source);
    return lines.next_content(comment_marks) ? lines.text().substr(0, kLineSampleBytes) : "";
}

bool has_extension(const Source& source, std::initializer_list<std::string_view> extensions) {
    std::string name = lower(source.name);
    if (name.ends_with(".gz")) name.resize(name.size() - 3);
    return std::ranges::any_of(extensions, [&](std::string_view extension) { return name.ends_with(extension); });
}

void drain(std::string& text, OutputFile& file, bool all) {
    if (!all && text.size() < (1 << 20)) return;
    file.write(text);
    text.clear();
}

Losses losses(const Graph& graph, std::string_view format, Holds holds) {
    Losses lost;
    const auto lose = [&](std::string_view what) { lost.push_back(fmt::format("{} does not hold {}", format, what)); };
    if (!holds.names && (!graph.nodes.names.empty() || graph.nodes.first_number > 1))
        lose("node names: the nodes are numbered in their order");
    if (!holds.labels && !graph.nodes.labels.empty()) lose("node labels");
    if (!holds.places && !graph.nodes.x.empty()) lose("node coordinates");
    if (!holds.isolated_nodes) {
        std::vector<bool> linked(graph.nodes.count);
        for (LinkId link = 0; link < graph.link_count(); ++link)
            linked[graph.tail[link]] = linked[graph.head[link]] = true;
        if (const auto isolated = std::count(linked.begin(), linked.end(), false))
            lose(fmt::format("nodes without links ({})", isolated));
    }
    if (!holds.zones && !graph.nodes.no_through.empty())
        lose(fmt::format("zones: paths may pass those {} nodes unless --no-through names them",
                         graph.nodes.no_through.size()));
    for (const Column& column : graph.columns) {
        if (!unit_of(column).empty() && !is_read_as_names(column))
            lost.push_back(fmt::format("column {} is written without its unit", quote(column.name)));
    }
    if (!graph.positions.empty()) lose("the links' former positions: they are numbered anew");
    return lost;
}

}  // namespace paretopath::io
