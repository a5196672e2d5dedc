// The Inet generator: "NODES LINKS", then "ID X Y" for each node, then "FROM TO WEIGHT" for each link.
#include "paretopath/base/text.h"
#include "paretopath/io/counts.h"
#include "paretopath/io/formats.h"
#include "paretopath/io/graph_builder.h"

namespace paretopath::io {
namespace {

bool recognise_inet(const Source& source) {
    Lines lines(source);
    const auto size = counts_on(lines.next_content("#") ? lines.text() : "", 2);
    if (size.size() != 2 || size[0] < 2) return false;
    std::uint64_t rows = 0;
    for (; lines.next_content("#"); ++rows) {
        std::string_view rest = lines.text();
        if (rows < size[0] && (parse_count(take_word(rest)) != rows || word_count(rest) != 2)) return false;
    }
    return rows >= size[0] && rows != size[1];  // else they are all links
}

Graph read_inet(const Source& source, const ReadSettings& /*settings*/) {
    Lines lines(source);
    const auto size = counts_on(lines.next_content("#") ? lines.text() : "", 2);
    if (size.size() != 2) lines.fail("expected 'NODES LINKS', not {}", quote(lines.text()));
    GraphBuilder builder(source.name);
    builder.column("c1");
    while (lines.next_content("#")) {
        builder.at_line(lines.number());
        std::string_view rest = lines.text();
        if (word_count(rest) != 3) lines.fail("expected three numbers, not {}", quote(rest));
        const std::string_view first = take_word(rest);
        const std::string_view second = take_word(rest);
        if (builder.link_count() == 0 && builder.node_count() < size[0]) {
            builder.place(builder.declare(first), second, take_word(rest));
        } else {
            const NodeId tail = builder.node(first);
            builder.link(tail, builder.node(second));
            builder.cell(0, take_word(rest));
        }
    }
    require_link_count(lines, size[1], builder.link_count());
    builder.require_declared();
    return builder.finish();
}

}  // namespace

const Format kInet{"inet", recognise_inet, read_inet};

}  // namespace paretopath::io
