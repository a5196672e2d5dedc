#include "paretopath/search/answer.h"

#include <algorithm>
#include <unordered_map>

#include "kernels/goal_front.h"
#include "paretopath/tasks/sort.h"

namespace paretopath::inline search {

std::string_view status_name(Status status) {
    constexpr std::array<std::string_view, 5> kNames{"complete", "approximate", "no_path", "partial", "unknown"};
    return kNames.at(static_cast<std::size_t>(status));
}

Costs criteria_of(const std::vector<Path>& paths, std::size_t count) {
    Costs all;
    all.reserve(paths.size() * count);
    for (const Path& path : paths) all.insert(all.end(), path.costs.data(), path.costs.data() + count);
    return all;
}

std::size_t bytes_of(const std::vector<Path>& paths) {
    std::size_t bytes = paths.capacity() * sizeof(Path);
    for (const Path& path : paths) bytes += path.costs.size() * sizeof(Cost) + path.links.size() * sizeof(LinkId);
    return bytes;
}

void sort_best_first(std::vector<Path>& paths, TaskPool& pool) {
    sort_in_parallel(std::span(paths), pool, [](const Path& a, const Path& b) {
        return std::tie(a.costs, a.target, a.links) < std::tie(b.costs, b.target, b.links);
    });
}

void keep_front(std::vector<Path>& paths, std::size_t objectives, TaskPool& pool) {
    sort_best_first(paths, pool);
    // In this order only an earlier path can dominate, and it is known to win on the first criterion.
    thread_local kernels::GoalFront<Cost> front;
    front.reset(kernels::supported_isas().front(), objectives - 1);
    std::size_t kept = 0;
    for (Path& path : paths) {
        if (front.covers(path.costs.data() + 1)) continue;
        front.insert(path.costs.data() + 1);
        std::swap(paths[kept++], path);
    }
    paths.resize(kept);
}

bool cut_loops(const Graph& graph, NodeId source, std::vector<LinkId>& links) {
    const std::vector<NodeId> nodes = nodes_along(graph, source, links);
    std::vector<NodeId> sorted = nodes;
    std::ranges::sort(sorted);
    if (std::ranges::adjacent_find(sorted) == sorted.end()) return false;
    std::unordered_map<NodeId, std::size_t> last_visit(2 * nodes.size());
    for (std::size_t i = 0; i < nodes.size(); ++i) last_visit[nodes[i]] = i;
    std::size_t kept = 0;
    for (std::size_t i = last_visit[source]; i < links.size(); i = last_visit[nodes[i + 1]]) links[kept++] = links[i];
    links.resize(kept);
    return true;
}

}  // namespace paretopath::inline search
