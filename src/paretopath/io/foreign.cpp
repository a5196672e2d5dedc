#include "paretopath/io/foreign.h"

#include <algorithm>
#include <array>
#include <set>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"
#include "paretopath/io/formats.h"
#include "paretopath/io/table.h"

namespace paretopath::io {
namespace {

constexpr std::size_t kSampleBytes = 1 << 12;
constexpr std::size_t kSampleRows = 40;

using Words = std::vector<std::string>;
using Sample = std::vector<Words>;

// `start` is in lower case.
bool is_dot(std::string_view start) {
    while ((start = trim(start)).starts_with('#') || start.starts_with("//") || start.starts_with("/*")) {
        const std::string_view close = start.starts_with("/*") ? "*/" : "\n";
        const std::size_t end = start.find(close, 1);
        if (end == std::string_view::npos) return false;
        start.remove_prefix(end + close.size());
    }
    const std::size_t brace = start.find('{');
    if (brace == std::string_view::npos || start.substr(brace).starts_with("{'") ||
        start.substr(brace).starts_with("{}"))
        return false;  // those are NetworkX's
    const Words words = split(start.substr(0, std::min(brace, start.find('"'))), " \t\n");
    const std::size_t first = !words.empty() && words[0] == "strict" ? 1 : 0;
    return words.size() > first && words.size() <= first + 2 && is_one_of(words[first], "graph digraph");
}

std::string dimacs_kind(const Source& source) {
    const Words words = split(lower(first_content(source, "cC#%").substr(0, 200)), " \t");
    if (words.size() < 4 || !parse_count(words.back())) return "";
    if (words[0] == "sp" && words[1] == "min") return "a road map of Raith and Ehrgott, which is not DIMACS's .gr";
    if (words[0] != "p" || parse_decimal(words[2]).has_value() == (words[1] == "aux")) return "";
    if (words[1] == "aux") return "a DIMACS file of queries or coordinates, not the graph's .gr";
    if (!is_one_of(words[1], "edge edges col max min asn mat cnf wcnf tw td ds cep")) return "";
    return fmt::format("the DIMACS problem 'p {}'; only 'p sp' is read", words[1]);
}

// Empty if it is none that we know.
std::string foreign_name(const Source& source) {
    const std::string start = lower(trim(source.text.substr(0, kSampleBytes)));
    const std::string line = lower(first_content(source, "#%").substr(0, 200));
    const Words words = split(line, " \t,:=");
    const auto first_is = [&](std::string_view first) { return !words.empty() && is_one_of(words[0], first); };
    const auto second_is = [&](std::string_view second) { return words.size() > 1 && is_one_of(words[1], second); };
    if (is_dot(start)) return "Graphviz's DOT; convert it with Graphviz's gv2gml";
    if (start.starts_with("%pdf") || contains(start, std::string_view("\0\0", 2))) return "binary data";
    if (start.starts_with("version https://git-lfs")) return "a pointer of Git LFS; fetch the file with git lfs pull";
    if (start.starts_with("<!doctype html") || start.starts_with("<html")) return "a web page; did a download fail?";
    if (start.starts_with('<') && contains(start, "<osm")) return "OpenStreetMap's XML; OSMnx makes GraphML of it";
    if (start.starts_with("<?xml") || (start.starts_with('<') && (contains(start, "</") || contains(start, "/>\n"))))
        return "XML, but not GraphML, GEXF or SNDlib";
    if ((start.starts_with("//") || start.starts_with("```")) && contains(start, "\n{"))
        return "JSON with other text above it; remove that";
    if (line.starts_with("@prefix") || (line.starts_with("<http") && line.ends_with('.'))) return "RDF";
    if (first_is("dl") && (words.size() == 1 || second_is("n nr nm format"))) return "UCINET's DL";
    if (first_is("graph flowchart") && second_is("td tb bt lr rl")) return "a Mermaid diagram";
    if (first_is("name type comment") && contains(start, "\ndimension") && contains(start, "_section")) return "TSPLIB";
    if (first_is("demands") && contains(start, "\nlabel src dest")) return "Repetita's demands, not its topology";
    if (contains("\n" + start, "\ncreate table ") || contains("\n" + start, "\ninsert into "))
        return "SQL; export the table as CSV";
    constexpr std::array<std::pair<std::string_view, std::string_view>, 9> kOpenings{{
        {"33d32945", "SteinLib's STP"},
        {"section graph", "SteinLib's STP"},
        {"leda.graph", "LEDA's format"},
        {"(tlp", "Tulip's TLP"},
        {"nodedef>", "GUESS's GDF"},
        {"*node data", "Netdraw's VNA"},
        {"*tie data", "Netdraw's VNA"},
        {">>graph6", "graph6"},
        {"@startuml", "PlantUML"},
    }};
    for (const auto& [opening, name] : kOpenings) {
        if (line.starts_with(opening)) return std::string(name);
    }
    return dimacs_kind(source);
}

Sample first_rows(const Source& source, char delimiter) {
    Sample sample;
    Rows rows(source, delimiter);
    rows.tolerate_quotes(true);
    while (sample.size() < kSampleRows && rows.next_content())
        sample.emplace_back(rows.cells().begin(), rows.cells().end());
    return sample;
}

// The same nodes stand along the top and down the side.
bool is_labelled_matrix(const Sample& rows) {
    if (rows.size() < 3) return false;
    const std::size_t nodes = rows.size() - 1;
    const bool has_corner = rows[0].size() == rows[1].size() || rows[0][0].empty();
    const std::span<const std::string> top = std::span(rows[0]).subspan(has_corner ? 1 : 0);
    if (rows.size() < kSampleRows ? top.size() != nodes : top.size() < nodes) return false;
    if (has_corner && parse_decimal(rows[0][0])) return false;  // as in "0 1 2", "1 2 5", "2 0 4"
    for (std::size_t i = 0; i < nodes; ++i) {
        if (rows[i + 1][0] != top[i]) return false;
    }
    return has_corner ? nodes > 2 || rows[0][0].empty() : nodes > 2 && rows[1].size() == top.size() + 1;
}

bool is_bare_matrix(std::span<const Words> rows, bool cut) {
    const std::size_t width = rows.empty() ? 0 : rows[0].size();
    if (width < 3 || (cut ? width < rows.size() : width != rows.size())) return false;
    if (std::ranges::any_of(rows, [&](const Words& row) { return row.size() != width; })) return false;
    const auto is_zero = [](const std::string& cell) { return cell.find_first_not_of("0.e+-") == std::string::npos; };
    bool empty_diagonal = true;
    bool symmetric = true;
    bool has_fractional_end = false;
    std::ptrdiff_t zeros = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        empty_diagonal = empty_diagonal && (is_zero(rows[i][i]) || same_word(rows[i][i], "inf"));
        has_fractional_end = has_fractional_end || contains(rows[i][0], ".");
        zeros += std::ranges::count_if(rows[i], is_zero);
        for (std::size_t j = 0; j < i; ++j) symmetric = symmetric && rows[i][j] == rows[j][i];
    }
    // Three links with a value each are square too.
    return width > 3 ? empty_diagonal || symmetric : empty_diagonal && (symmetric || has_fractional_end || zeros > 3);
}

// Rows of many lengths, each of which opens with another node.
bool is_adjacency_list(const Source& source, const Sample& rows) {
    if (has_extension(source, {".adjlist"}) || contains(source.text.substr(0, 1000), "\n# GMT ")) return true;
    std::set<std::size_t> widths;
    std::set<std::string_view> firsts;
    std::set<std::string_view> ends;
    for (const Words& row : rows) {
        if (row.size() > 2 && row[2].starts_with('{')) return false;
        widths.insert(row.size());
        firsts.insert(row[0]);
        ends.insert(row.begin(), row.begin() + (row.size() > 1 ? 2 : 1));
    }
    const auto has_number = [](const Words& row) {
        return std::ranges::any_of(row, [](const std::string& cell) { return parse_decimal(cell).has_value(); });
    };
    if (widths.size() > 2 && std::ranges::none_of(rows, has_number)) return true;  // or prose
    if (widths.size() < 2 || firsts.size() < rows.size()) return false;
    return std::ranges::all_of(rows, [&](const Words& row) {
        return std::ranges::all_of(row, [&](const std::string& cell) {
            return parse_count(cell) ? widths.size() > 2 || ends.contains(cell)
                                     : ends.contains(cell) || widths.contains(1);
        });
    });
}

// The Trivial Graph Format: numbered nodes, a lone #, and the links.
bool is_tgf(const Source& source, const Sample& rows) {
    const std::size_t mark = source.text.substr(0, kSampleBytes).find("\n#\n");
    const auto is_node = [](const Words& row) {
        return parse_count(row[0]) && (row.size() < 2 || !parse_decimal(row[1]));
    };
    return mark != std::string_view::npos && !source.text.starts_with('#') && is_node(rows[0]) && !is_node(rows.back());
}

std::string foreign_shape(const Source& source, bool counted) {
    const char delimiter = guess_delimiter(source);
    Sample rows = first_rows(source, delimiter);
    const bool cut = rows.size() == kSampleRows;
    for (std::size_t counts = 0; counted && !rows.empty() && (counts += rows[0].size()) <= 2;) rows.erase(rows.begin());
    if (rows.empty()) return "";
    const auto all = [&](const auto& holds) { return std::ranges::all_of(rows, holds); };
    const auto any = [&](const auto& holds) { return std::ranges::any_of(rows, holds); };
    if (is_bare_matrix(rows, cut) || is_bare_matrix(std::span(rows).subspan(1), cut)) {
        // Under a link, a square of three may well be more links.
        if (rows[0].size() != 3 || rows.size() == 3 || !parse_decimal(rows[0][2])) return "an adjacency matrix";
    }
    if (has_extension(source, {".tgf"}) || is_tgf(source, rows)) return "the Trivial Graph Format";
    if (has_extension(source, {".lgl"})) return "the Large Graph Layout format";
    if (has_extension(source, {".sif"}) ||
        all([](const Words& row) { return row.size() > 2 && is_one_of(row[1], "pp pd"); }))
        return "Cytoscape's SIF";
    if (rows[0][0] == "---" || (rows[0][0].ends_with(':') && any([](const Words& row) { return row[0] == "-"; })))
        return "YAML";
    if (all([](const Words& row) { return row[0].ends_with(':') || (row.size() > 1 && row[1] == ":"); }))
        return "an adjacency list or a list of settings";
    if (any([](const Words& row) { return row.size() > 2 && is_one_of(row[1], "-> --> -- <-> <- => → = :"); }) ||
        all([](const Words& row) { return row.size() > 2 && is_one_of(row[1], "- to"); }))
        return "rows with a sign between the two ends";
    const auto tagged = [&](std::string_view tags) {
        return all([&](const Words& row) {
            return row.size() > 2 && is_one_of(row[0], tags) && (parse_count(row[1]) || row[1] == "#");
        });
    };
    if (rows.size() > 2 && ((tagged("a") && rows[0].size() > 3) || tagged("t v e")))
        return "rows that open with a tag, as in DIMACS, but without its line 'p sp'";
    if (is_adjacency_list(source, rows)) return "an adjacency list, or other rows of many lengths";
    return "";
}

}  // namespace

void refuse_foreign_format(const Source& source) {
    if (const std::string name = foreign_name(source); !name.empty())
        fail("{}: not a format that is read: this is {}", source.name, name);
    bool matrix = false;
    try {
        matrix = is_labelled_matrix(first_rows(source, guess_delimiter(source)));
    } catch (const InputError&) {
        return;  // the reader says what is wrong
    }
    if (matrix)
        fail("{}: this is an adjacency matrix; give a link a row, under a header with source and target", source.name);
}

void refuse_unlike_edge_list(const Source& source, bool counted) {
    if (const std::string shape = foreign_shape(source, counted); !shape.empty()) {
        fail("{}: this looks like {}, not like a link a row; if it is an edge list, say --format edge-list",
             source.name, shape);
    }
}

}  // namespace paretopath::io
