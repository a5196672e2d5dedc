#include "drivers/cli/set_statistics.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <span>

#include "drivers/cli/text_table.h"

namespace paretopath::cli {
namespace {

using kernels::one_to_all::SetStatistics;

constexpr std::uint64_t kMostRowsOfCounts = 20;

std::uint64_t values_in_a_row(std::uint64_t values) { return (values + kMostRowsOfCounts - 1) / kMostRowsOfCounts; }

std::string range_text(std::uint64_t first, std::uint64_t last) {
    return first == last ? std::to_string(first) : fmt::format("{}-{}", first, last);
}

TextRows rows_by_size(const SetStatistics& sets) {
    TextRows rows{{"front size", "nodes", "share"}};
    const std::uint64_t largest = sets.sizes.back()[0];
    const std::uint64_t step = sets.sizes.size() <= kMostRowsOfCounts ? 1 : values_in_a_row(largest);
    for (auto next = sets.sizes.begin(); next != sets.sizes.end();) {
        const std::uint64_t first = ((*next)[0] - 1) / step * step + 1;
        std::uint64_t nodes = 0;
        for (; next != sets.sizes.end() && (*next)[0] < first + step; ++next) nodes += (*next)[1];
        const double share = static_cast<double>(nodes) / static_cast<double>(sets.nodes);
        rows.push_back({range_text(first, std::min(first + step - 1, largest)), std::to_string(nodes),
                        fmt::format("{:.1f}%", 100 * share)});
    }
    return rows;
}

TextRows rows_by_hops(const SetStatistics& sets) {
    TextRows rows{{"hops", "nodes", "paths", "mean front size"}};
    const std::size_t step = values_in_a_row(sets.by_hops.size());
    for (std::size_t first = 0; first < sets.by_hops.size(); first += step) {
        const std::size_t end = std::min(first + step, sets.by_hops.size());
        std::uint64_t nodes = 0;
        std::uint64_t labels = 0;
        for (const auto& [its_nodes, its_labels] : std::span(sets.by_hops).subspan(first, end - first)) {
            nodes += its_nodes;
            labels += its_labels;
        }
        if (nodes == 0) continue;
        rows.push_back({range_text(first, end - 1), std::to_string(nodes), std::to_string(labels),
                        fmt::format("{:.1f}", static_cast<double>(labels) / static_cast<double>(nodes))});
    }
    return rows;
}

}  // namespace

std::string sets_as_json(const SetStatistics& sets) {
    return fmt::format(R"({{"nodes": {}, "labels": {}, "sizes": {}, "by_hops": {}}})", sets.nodes, sets.labels,
                       sets.sizes, sets.by_hops);
}

std::string sets_as_text(const SetStatistics& sets) {
    return sets.labels == 0 ? "" : aligned(rows_by_size(sets)) + "\n" + aligned(rows_by_hops(sets));
}

}  // namespace paretopath::cli
