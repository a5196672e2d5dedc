#include "paretopath/pareto/stats/pareto_set_counter.h"

#include <unordered_map>

namespace paretopath::pareto {

LabelListCounter::LabelListCounter(const kernels::Isa& isa, std::span<const Cost> costs, std::size_t dimensions)
    : costs_(costs), dimensions_(dimensions), filter_(isa, dimensions) {}

std::uint32_t LabelListCounter::count(std::span<std::uint32_t> labels) {
    if (labels.size() == 1) return 1;
    const auto costs_of = [&](std::uint32_t label) { return costs_.subspan(label * dimensions_, dimensions_); };
    std::ranges::sort(labels, std::ranges::lexicographical_compare, costs_of);
    arena_.reset();
    kernels::Storage earlier{};
    std::uint32_t kept = 0;
    for (const std::uint32_t label : labels) kept += filter_.keep(earlier, costs_of(label).data(), arena_) ? 1 : 0;
    return kept;
}

void count_fronts(Answer& answer) {
    const auto note = [&](NodeId node, std::uint32_t size) {
        if (size > 0) answer.work.sets.push_back({node, size});
    };
    std::unordered_map<NodeId, std::uint32_t> in_list;
    for (const Path& path : answer.paths) ++in_list[path.target];
    for (const auto& [node, size] : in_list) note(node, size);
    const std::vector<std::uint32_t> in_table = answer.table.labels_by_node();
    for (NodeId node = 0; node < in_table.size(); ++node) note(node, in_table[node]);
    for (NodeId node = 0; node < answer.node_counts.size(); ++node) note(node, answer.node_counts[node].labels);
}

}  // namespace paretopath::pareto
