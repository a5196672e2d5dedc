#include "paretopath/pareto/whole_graph/kernel_inputs.h"

#include <algorithm>

namespace paretopath::pareto {

kernels::one_to_all::ArcSource arcs_of_network(const Network& network, std::size_t owners, bool with_links) {
    using kernels::one_to_all::ArcBatch;
    const auto start_of = [=, arcs = network.arc_count()](std::size_t owner) { return arcs * owner / owners; };
    const auto given = std::make_shared<std::vector<std::size_t>>(owners);
    return [=, &arcs = network.forward](std::size_t owner, ArcBatch& batch) {
        const auto first = static_cast<ArcId>(start_of(owner) + (*given)[owner]);
        const auto end = static_cast<ArcId>(std::min(first + ArcBatch::kUsualSize, start_of(owner + 1)));
        auto tail = static_cast<NodeId>(std::ranges::upper_bound(arcs.first, first) - arcs.first.begin() - 1);
        for (ArcId arc = first; arc < end; ++arc) {
            while (arcs.end(tail) <= arc) ++tail;
            batch.tails.push_back(tail);
        }
        batch.heads.assign(arcs.head.data() + first, arcs.head.data() + end);
        batch.costs.assign(arcs.cost(first), arcs.cost(end));
        if (with_links) batch.links.assign(arcs.link.data() + first, arcs.link.data() + end);
        (*given)[owner] += end - first;
        return end < start_of(owner + 1);
    };
}

ValueScales::ValueScales(std::span<const Criterion> criteria) {
    for (const Criterion& criterion : criteria) {
        std::vector<std::int64_t>& levels = levels_.emplace_back(criterion.bottleneck() ? 1 : 0);
        levels.insert(levels.end(), criterion.ranked_values.begin(), criterion.ranked_values.end());
    }
}

std::vector<kernels::one_to_all::ValueScale> ValueScales::scales() const {
    std::vector<kernels::one_to_all::ValueScale> scales(levels_.size());
    for (std::size_t d = 0; d < scales.size(); ++d) scales[d].levels = levels_[d];
    return scales;
}

std::size_t visit_owners(TaskPool& pool, std::size_t count, std::size_t work,
                         const std::function<void(std::size_t)>& visit) {
    // Supersteps follow each other so closely that the threads stay awake, and far less work than usual pays for them.
    constexpr std::size_t kGainOfAwakeOwners = 16;
    if (count > 1 && work >= pool.grain() / kGainOfAwakeOwners)
        return pool.for_each(count, [&](std::size_t owner, std::size_t) { visit(owner); });
    for (std::size_t owner = 0; owner < count; ++owner) visit(owner);
    return 1;
}

}  // namespace paretopath::pareto
