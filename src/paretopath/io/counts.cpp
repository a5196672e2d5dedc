#include "paretopath/io/counts.h"

#include "paretopath/base/text.h"
#include "paretopath/io/limits.h"

namespace paretopath::io {

std::vector<std::uint64_t> counts_on(std::string_view line, std::size_t most) {
    std::vector<std::uint64_t> counts;
    for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
        const auto count = parse_count(word);
        if (!count || counts.size() == most) return {};
        counts.push_back(*count);
    }
    return counts;
}

std::size_t word_count(std::string_view line) {
    std::size_t count = 0;
    while (!take_word(line).empty()) ++count;
    return count;
}

void require_sane_size(const Lines& lines, std::uint64_t nodes, std::uint64_t links) {
    if (nodes > kMaxNodes || links > kMaxLinks)
        lines.fail("{} nodes and {} links are past the limit of {}", nodes, links, kMaxNodes);
    if (nodes > 2 * links + kMaxIsolatedNodes)
        lines.fail("{} nodes for {} links: more than {} would be isolated", nodes, links, kMaxIsolatedNodes);
}

NodeId numbered_node(const Lines& lines, std::string_view word, std::uint64_t first, std::uint64_t count) {
    if (word.empty()) lines.fail("a node is missing; is the file cut off?");
    const std::uint64_t number = parse_count(word).value_or(first + count);
    if (number - first >= count) lines.fail("{} is not one of the {} nodes from {}", quote(word), count, first);
    return static_cast<NodeId>(number);
}

void require_link_count(const Lines& lines, std::uint64_t stated, std::size_t found) {
    if (stated != found) lines.fail("the header states {} links, but the file has {}", stated, found);
}

}  // namespace paretopath::io
