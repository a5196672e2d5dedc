// OR-Library's resource-constrained shortest path problems: "NODES ARCS RESOURCES", the lower and the upper limits,
// what each node uses, and then each arc with its cost and what it uses.
#include <algorithm>

#include "paretopath/base/text.h"
#include "paretopath/io/counts.h"
#include "paretopath/io/formats.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/limits.h"

namespace paretopath::io {
namespace {

bool recognise_rcsp(const Source& source) {
    Lines lines(source);
    const auto size = counts_on(lines.next_content("#") ? lines.text() : "", 3);
    if (size.size() != 3 || size[2] == 0 || size[2] >= kMaxColumns || size[0] > source.text.size()) return false;
    // The limits and the nodes' values may be broken into lines anywhere, but only arcs have this many words.
    const std::uint64_t before_arcs = (2 + size[0]) * size[2];
    std::uint64_t words = 0;
    for (std::size_t rows = 0; words < before_arcs && lines.next_content("#"); ++rows) {
        const std::size_t width = word_count(lines.text());
        if (rows < 2 && width != size[2] && (width == 3 || width > size[2])) return false;
        words += width;
    }
    return words == before_arcs && lines.next_content("#") && word_count(lines.text()) == 3 + size[2];
}

// The file's words, whatever lines they stand on.
class RcspWords {
public:
    explicit RcspWords(const Source& source) : lines_(source) {}

    const Lines& lines() const { return lines_; }
    bool any_left() {
        while ((rest_ = trim(rest_)).empty()) {
            if (!lines_.next_content("#")) return false;
            rest_ = lines_.text();
        }
        return true;
    }
    std::string_view word() {
        if (!any_left()) lines_.fail("the numbers end early; is the file cut off?");
        return take_word(rest_);
    }
    std::uint64_t count() {
        const std::string_view text = word();
        const auto number = parse_count(text);
        if (!number) lines_.fail("{} is not a whole number from 0 up", quote(text));
        return *number;
    }

private:
    Lines lines_;
    std::string_view rest_;
};

Graph read_rcsp(const Source& source, const ReadSettings& /*settings*/) {
    RcspWords words(source);
    const std::uint64_t nodes = words.count();
    const std::uint64_t arcs = words.count();
    const std::uint64_t resources = words.count();
    require_sane_size(words.lines(), nodes, arcs);
    GraphBuilder builder(source.name);
    builder.set_directed(true);
    for (std::uint64_t c = 0; c <= resources; ++c) builder.column(fmt::format("c{}", c + 1));

    std::string lower_limits;
    std::string problem = fmt::format("--from 1 --to {} --minimize c1", nodes);
    for (std::uint64_t r = 0; r < resources; ++r) {
        if (const std::uint64_t least = words.count()) lower_limits += fmt::format(" c{}>={}", r + 2, least);
    }
    for (std::uint64_t r = 0; r < resources; ++r) problem += fmt::format(" --max c{}={}", r + 2, words.count());
    builder.note("its limits apply only if they are given: constrained " + problem);
    if (!lower_limits.empty()) builder.note("no search takes its lower limits:" + lower_limits);

    std::vector<std::uint64_t> at_nodes;
    while (at_nodes.size() < nodes * resources) at_nodes.push_back(words.count());
    if (std::ranges::any_of(at_nodes, [](std::uint64_t used) { return used > 0; }))
        builder.note("what a node uses is added to the arcs that leave it, except at node 1, where the path starts");
    while (words.any_left()) {
        builder.at_line(words.lines().number());
        const NodeId tail = numbered_node(words.lines(), words.word(), 1, nodes);
        builder.link(tail, numbered_node(words.lines(), words.word(), 1, nodes));
        builder.cell(0, words.word());
        for (std::uint64_t r = 0; r < resources; ++r) {
            const std::uint64_t passing = tail == 1 ? 0 : at_nodes[(tail - 1) * resources + r];
            builder.cell(r + 1, passing == 0 ? std::string(words.word()) : std::to_string(words.count() + passing));
        }
    }
    require_link_count(words.lines(), arcs, builder.link_count());
    builder.number_nodes(1, static_cast<NodeId>(nodes));
    return builder.finish();
}

}  // namespace

const Format kRcsp{"rcsp", recognise_rcsp, read_rcsp};

}  // namespace paretopath::io
