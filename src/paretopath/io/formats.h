// The table of graph formats. A format is one file beside this one, and one row in formats.cpp.
#pragma once

#include <span>

#include "paretopath/base/storage/file.h"
#include "paretopath/graph/graph.h"
#include "paretopath/io/numbers.h"
#include "paretopath/io/source.h"

namespace paretopath::io {

struct ReadSettings {
    bool direction_given = false;  // by the user, whose choice is applied after reading
    bool format_given = false;
    DecimalMark decimal_mark = DecimalMark::detect;
    std::string_view source_column = {}, target_column = {};
};

// What a written file could not hold, in words for the user.
using Losses = std::vector<std::string>;

struct Format {
    std::string_view name;
    // Judges by the start of the text. Formats are asked in the order of the table.
    bool (*recognise)(const Source&);
    Graph (*read)(const Source&, const ReadSettings&);
    // Adds the columns of a further file to a graph; null if the format has one file a graph.
    void (*join)(Graph&, const Graph&) = nullptr;
    std::string_view extensions = {};  // for writing, blank-separated
    Losses (*write)(const Graph&, OutputFile&) = nullptr;
};

std::span<const Format> text_formats();

extern const Format kBrite, kCountedList, kCsv, kDimacs, kEdgeList, kGexf, kGml, kGnpy, kGraphMl, kInet, kKonect, kLgf,
    kMatrixMarket, kMetis, kNdnSim, kNodeLink, kPajek, kRcsp, kRepetita, kRocketfuelMap, kRocketfuelWeights,
    kSndlibNative, kSndlibXml, kTntp;

// For recognisers: the first line that is neither blank nor a comment.
std::string_view first_content(const Source& source, std::string_view comment_marks);
// For recognisers: the file's name ends so, with or without .gz after it.
bool has_extension(const Source& source, std::initializer_list<std::string_view> extensions);

// For writers: hands `text` to the file whenever it has grown large.
void drain(std::string& text, OutputFile& file, bool all = false);

// For writers: says which of these the graph has and the format lacks.
struct Holds {
    bool names = true, labels = false, places = false, isolated_nodes = true, zones = false;
};
Losses losses(const Graph& graph, std::string_view format, Holds holds);

// Adds `distance` and `delay` for geographic places, or `length` for planar ones, unless the file has such columns.
void derive_from_places(Graph& graph);

}  // namespace paretopath::io
