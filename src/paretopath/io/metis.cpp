// METIS and the tenth DIMACS challenge: a line of neighbours for each node, so that a link is listed from both ends.
#include <algorithm>
#include <tuple>

#include "paretopath/base/text.h"
#include "paretopath/io/counts.h"
#include "paretopath/io/formats.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/limits.h"

namespace paretopath::io {
namespace {

struct MetisHeader {
    std::uint64_t nodes, links;
    std::size_t words, node_values, words_a_neighbour;
};

// "NODES LINKS [FORMAT [WEIGHTS]]". The digits of FORMAT announce nodes' sizes, nodes' weights and links' weights.
std::optional<MetisHeader> metis_header(Lines& lines) {
    const auto counts = lines.next_content("%") ? counts_on(lines.text(), 4) : std::vector<std::uint64_t>{};
    if (counts.size() < 2 || counts[0] == 0) return std::nullopt;
    const std::uint64_t format = counts.size() > 2 ? counts[2] : 0;
    const std::uint64_t weights = counts.size() > 3 ? counts[3] : 1;
    if (format > 111 || format % 100 > 11 || format % 10 > 1 || weights > kMaxColumns) return std::nullopt;
    return MetisHeader{counts[0], counts[1], counts.size(), format / 100 + format / 10 % 10 * weights, 1 + format % 10};
}

// An empty line is a node without neighbours.
bool next_node_line(Lines& lines) {
    while (lines.next()) {
        if (!trim(lines.text()).starts_with('%')) return true;
    }
    return false;
}

// Nothing but the counts tells it from an edge list.
bool recognise_metis(const Source& source) {
    Lines lines(source);
    const auto header = metis_header(lines);
    if (!header || header->nodes > source.text.size()) return false;
    const bool named_so = has_extension(source, {".graph", ".mgraph", ".metis"});
    std::uint64_t rows = 0;
    std::uint64_t words = 0;
    std::size_t first_width = 0;
    bool ragged = false;
    while (next_node_line(lines)) {
        const std::size_t width = word_count(lines.text());
        if (width == 0 && rows >= header->nodes) continue;
        if (rows++ == 0) first_width = width;
        ragged = ragged || (width != first_width && width != 0);
        words += width;
        if (rows > header->nodes || (!ragged && rows > 1000 && first_width == header->words)) return false;
    }
    const bool adds_up = words == header->nodes * header->node_values + 2 * header->links * header->words_a_neighbour;
    return adds_up ? named_so || ragged || first_width != header->words : named_so && ragged;
}

struct Mention {
    NodeId low, high;
    std::string_view weight;
    std::size_t line;

    auto link() const { return std::tie(low, high, weight); }
};

void require_both_ends_agree(const Source& source, std::vector<Mention> from_low, std::vector<Mention> from_high) {
    const auto before = [](const Mention& a, const Mention& b) { return a.link() < b.link(); };
    std::ranges::sort(from_low, before);
    std::ranges::sort(from_high, before);
    const auto [low, high] = std::ranges::mismatch(from_low, from_high, {}, &Mention::link, &Mention::link);
    if (low == from_low.end() && high == from_high.end()) return;
    const Mention& odd = high == from_high.end() || (low != from_low.end() && before(*low, *high)) ? *low : *high;
    fail_at(source.name, odd.line, "the link between {} and {} is not listed the same from its other end", odd.low,
            odd.high);
}

Graph read_metis(const Source& source, const ReadSettings& /*settings*/) {
    Lines lines(source);
    const auto header = metis_header(lines);
    if (!header) lines.fail("expected 'NODES LINKS [FORMAT [WEIGHTS]]', not {}", quote(lines.text()));
    require_sane_size(lines, header->nodes, header->links);
    GraphBuilder builder(source.name);
    const bool weighted = header->words_a_neighbour == 2;
    if (weighted) builder.column("c1");
    std::vector<Mention> from_low;
    std::vector<Mention> from_high;
    NodeId node = 0;
    while (next_node_line(lines)) {
        std::string_view rest = trim(lines.text());
        if (node == header->nodes && rest.empty()) continue;
        if (++node > header->nodes) lines.fail("the header states {} nodes, but more follow", header->nodes);
        builder.at_line(lines.number());
        for (std::size_t i = 0; i < header->node_values; ++i) take_word(rest);
        for (auto word = take_word(rest); !word.empty(); word = take_word(rest)) {
            const NodeId other = numbered_node(lines, word, 1, header->nodes);
            const std::string_view weight = weighted ? take_word(rest) : "";
            if (weighted && weight.empty()) lines.fail("the link to {} has no weight; is the file cut off?", other);
            if (other < node) from_high.push_back({other, node, weight, lines.number()});
            if (other > node) from_low.push_back({node, other, weight, lines.number()});
            if (other < node) continue;
            builder.link(node, other);
            if (weighted) builder.cell(0, weight);
        }
    }
    require_link_count(lines, header->links, builder.link_count());
    require_both_ends_agree(source, std::move(from_low), std::move(from_high));
    if (header->node_values > 0) builder.note("the nodes' weights are left out; --nodes takes values on nodes");
    builder.number_nodes(1, static_cast<NodeId>(header->nodes));
    return builder.finish();
}

}  // namespace

const Format kMetis{"metis", recognise_metis, read_metis};

}  // namespace paretopath::io
