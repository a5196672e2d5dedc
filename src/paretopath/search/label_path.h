// The path that a label stands for.
#pragma once

#include <algorithm>
#include <vector>

#include "paretopath/graph/network.h"

namespace paretopath::inline search {

// Returns the links from the root to a label, in order. A Label has the `link` that it came by, and the index of its
// `parent`, which is kNone at the root.
template <class Label>
std::vector<LinkId> links_to(const std::vector<Label>& labels, std::uint32_t label) {
    std::vector<LinkId> links;
    for (; labels[label].parent != kNone; label = labels[label].parent) links.push_back(labels[label].link);
    std::ranges::reverse(links);
    return links;
}

}  // namespace paretopath::inline search
