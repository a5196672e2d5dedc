#include "paretopath/io/formats.h"

#include <algorithm>
#include <array>

namespace paretopath::io {

std::span<const Format> text_formats() {
    static const std::array kFormats{kGraphMl, kSndlibXml,     kSndlibNative, kNodeLink,          kBrite,   kLgf, kGml,
                                     kDimacs,  kRocketfuelMap, kCsv,          kRocketfuelWeights, kEdgeList};
    return kFormats;
}

std::string_view first_content(const Source& source, std::string_view comment_marks) {
    Lines lines(source);
    return lines.next_content(comment_marks) ? lines.text() : "";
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
    if (!graph.positions.empty()) lose("the links' former positions: they are numbered anew");
    return lost;
}

}  // namespace paretopath::io
