// For formats that state their numbers of nodes and links, and know nodes by number.
#pragma once

#include "paretopath/graph/graph.h"
#include "paretopath/io/source.h"

namespace paretopath::io {

// The whole numbers that make up a line; none if it holds anything else, or more than `most`.
std::vector<std::uint64_t> counts_on(std::string_view line, std::size_t most);
std::size_t word_count(std::string_view line);

// Refuses a header that claims more than the limits allow.
void require_sane_size(const Lines& lines, std::uint64_t nodes, std::uint64_t links);
// Refuses a word that is not one of the `count` numbers from `first`.
NodeId numbered_node(const Lines& lines, std::string_view word, std::uint64_t first, std::uint64_t count);
void require_link_count(const Lines& lines, std::uint64_t stated, std::size_t found);

}  // namespace paretopath::io
