#include "paretopath/sweep/across_ranks/link_rules.h"

#include <algorithm>

#include "kernels/distributed/ranges.h"
#include "paretopath/cluster/stop.h"

namespace paretopath::sweep {
namespace {

constexpr std::uint64_t kLinksOfABatch = one_to_all::ArcBatch::kUsualSize / 2;

std::int64_t value_in(const LinkBlock& block, std::uint32_t column, std::size_t link) {
    return column == LinkRules::kHops ? 1 : block.values[column][link];
}

bool is_left_out(const LinkRules& rules, const LinkBlock& block, std::size_t link) {
    const auto is_outside = [&](const LinkRules::Range& range) {
        const std::int64_t value = value_in(block, range.column, link);
        return value < range.least || value > range.greatest;
    };
    return std::ranges::any_of(rules.ranges, is_outside) ||
           std::ranges::binary_search(rules.avoided, block.tail[link]) ||
           std::ranges::binary_search(rules.avoided, block.head[link]);
}

void append_arcs(const LinkRules& rules, const LinkBlock& block, one_to_all::ArcBatch& batch) {
    const auto append = [&](std::size_t link, NodeId tail, NodeId head) {
        batch.tails.push_back(tail);
        batch.heads.push_back(head);
        for (const auto& [column, offset, step] : rules.dimensions)
            batch.costs.push_back(static_cast<kernels::Cost>((value_in(block, column, link) - offset) * step));
    };
    for (std::size_t link = 0; link < block.size(); ++link) {
        if (is_left_out(rules, block, link)) continue;
        if ((block.ways[link] & kOnward) != 0) append(link, block.tail[link], block.head[link]);
        if ((block.ways[link] & kBack) != 0) append(link, block.head[link], block.tail[link]);
    }
}

}  // namespace

std::vector<one_to_all::ValueScale> LinkRules::scales() const {
    std::vector<one_to_all::ValueScale> all(dimensions.size());
    for (std::size_t d = 0; d < all.size(); ++d) all[d] = {.offset = dimensions[d].offset, .step = dimensions[d].step};
    return all;
}

one_to_all::ArcSource arcs_of_own_links(const LinkRules& rules, LinkReader read, const one_to_all::Owners& owners) {
    const std::uint64_t share = (rules.links + owners.count() - 1) / owners.count();
    const auto unread = std::make_shared<std::vector<kernels::IndexRange>>();
    for (std::size_t owner = owners.first(); owner < owners.first() + owners.per_rank(); ++owner)
        unread->push_back({std::min(rules.links, owner * share), std::min(rules.links, (owner + 1) * share)});
    return [&rules, read = std::move(read), unread](std::size_t local_owner, one_to_all::ArcBatch& batch) {
        cluster::stop_if_requested();
        kernels::IndexRange& links = (*unread)[local_owner];
        LinkBlock block;
        block.resize(std::min(kLinksOfABatch, links.size()), rules.columns.size());
        read(links.begin, rules.columns, block);
        links.begin += block.size();
        append_arcs(rules, block, batch);
        return !links.empty();
    };
}

}  // namespace paretopath::sweep
