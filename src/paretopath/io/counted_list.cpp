// An edge list under its numbers of nodes and links, as textbooks and contests give it.
#include <algorithm>

#include "paretopath/base/text.h"
#include "paretopath/io/directions.h"
#include "paretopath/io/edge_list.h"
#include "paretopath/io/node_names.h"

namespace paretopath::io {
namespace {

struct CountLine {
    std::vector<std::uint64_t> counts;  // nodes and links, or one of them
    Rows links;                         // stands before the first link
    bool could_be_a_link = false;
};

// "5 7", or a line for each.
std::optional<CountLine> find_count_line(const Source& source) {
    CountLine found{{}, Rows(source, guess_delimiter(source))};
    Rows ahead = found.links;
    ahead.tolerate_quotes(true);
    std::size_t width = 0;
    while (ahead.next_content() && found.counts.size() + ahead.cells().size() <= 2) {
        for (const std::string_view cell : ahead.cells()) {
            const auto count = parse_count(cell);
            if (!count) return std::nullopt;
            found.counts.push_back(*count);
        }
        width = ahead.cells().size();
        found.links.next_content();
    }
    if (found.counts.empty()) return std::nullopt;
    found.could_be_a_link = width == 2 && (ahead.cells().size() <= 2 || ahead.cell(2).starts_with('{'));
    return found;
}

// The rows are as many as stated, and their highest node is the last.
bool counts_fit(const Source& source, const CountLine& line) {
    const std::uint64_t nodes = line.counts[0];
    const std::uint64_t links = line.counts[1];
    if (links > source.text.size() / 4 || nodes > 2 * links) return false;
    std::uint64_t rows = 0;
    std::uint64_t lowest = kNone;
    std::uint64_t highest = 0;
    for (Rows row = line.links; rows <= links && highest <= nodes && row.next_content(); ++rows) {
        for (const std::size_t end : {0U, 1U}) {
            const std::uint64_t node = parse_count(row.cell(end)).value_or(kNone);
            lowest = std::min(lowest, node);
            highest = std::max(highest, node);
        }
    }
    return rows == links && (highest + 1 == nodes || (highest == nodes && lowest > 0));
}

bool recognise_counted_list(const Source& source) {
    try {
        const auto line = find_count_line(source);
        // As a link, "5 7" would lead to a node beyond all others.
        return line && (!line->could_be_a_link || (line->counts[1] > line->counts[0] && counts_fit(source, *line)));
    } catch (const InputError&) {
        return false;  // the edge list's reader says what is wrong
    }
}

Graph read_counted_list(const Source& source, const ReadSettings& settings) {
    auto line = find_count_line(source);
    if (!line) fail_at(source.name, 1, "expected the numbers of nodes and links");
    const std::size_t at = line->links.line();
    const std::vector<std::uint64_t>& counts = line->counts;
    Graph graph = read_link_rows(source, line->links, settings);
    const bool counts_links = counts.back() == graph.link_count();
    const bool counts_nodes = counts.size() == 2 || !counts_links;
    if (counts.size() == 2 && !counts_links) {
        fail_at(source.name, at,
                "this states {} nodes and {} links, but {} links follow; if it is a link, it lacks values", counts[0],
                counts[1], graph.link_count());
    }
    if (counts_nodes && counts[0] < graph.nodes.count)
        fail_at(source.name, at, "this states {} nodes, but the links have {}", counts[0], graph.nodes.count);
    if (counts_nodes) add_unlinked_nodes(graph, counts[0]);
    if (!settings.format_given) {
        graph.notes.push_back(fmt::format("{}, line {}: read as a line of counts, not as a link{}", source.name, at,
                                          line->could_be_a_link ? "; --format edge-list makes it one" : ""));
    }
    take_directions(graph, source, at, settings);
    return graph;
}

}  // namespace

bool may_open_with_counts(const Source& source) {
    const auto line = find_count_line(source);
    return line && line->could_be_a_link && counts_fit(source, *line);
}

const Format kCountedList{"counted-edge-list", recognise_counted_list, read_counted_list};

}  // namespace paretopath::io
