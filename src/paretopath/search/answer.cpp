#include "paretopath/search/answer.h"

#include <algorithm>
#include <bit>
#include <unordered_map>

#include "kernels/goal_front.h"

namespace paretopath::inline search {
namespace {

// Many paths are sorted by keys, since comparing two of them misses the cache twice.
constexpr std::size_t kPathsWorthKeys = 256;

struct SortKey {
    std::uint64_t packed;  // the costs and then the target, as far as they fit
    std::size_t index;
};

std::vector<SortKey> sort_keys(const std::vector<Path>& paths) {
    const std::size_t dimensions = paths[0].costs.size();
    const auto field = [&](const Path& path, std::size_t d) { return d < dimensions ? path.costs[d] : path.target; };
    Costs used(dimensions + 1);
    for (const Path& path : paths) {
        for (std::size_t d = 0; d < used.size(); ++d) used[d] |= field(path, d);
    }
    std::vector<SortKey> keys(paths.size());
    for (std::size_t i = 0; i < paths.size(); ++i) {
        keys[i].index = i;
        for (int room = 63, d = 0; room > 0 && d < std::ssize(used); ++d) {
            room -= static_cast<int>(std::bit_width(used[d]));
            keys[i].packed |= room >= 0 ? field(paths[i], d) << room : field(paths[i], d) >> -room;
        }
    }
    return keys;
}

}  // namespace

std::string_view status_name(Status status) {
    constexpr std::array<std::string_view, 5> kNames{"complete", "approximate", "no_path", "partial", "unknown"};
    return kNames.at(static_cast<std::size_t>(status));
}

void sort_best_first(std::vector<Path>& paths) {
    const auto before = [](const Path& a, const Path& b) {
        return a.costs != b.costs ? a.costs < b.costs : std::tie(a.target, a.links) < std::tie(b.target, b.links);
    };
    if (paths.size() < kPathsWorthKeys) return std::sort(paths.begin(), paths.end(), before);
    std::vector<SortKey> keys = sort_keys(paths);
    std::ranges::sort(keys, [&](const SortKey& a, const SortKey& b) {
        return a.packed != b.packed ? a.packed < b.packed : before(paths[a.index], paths[b.index]);
    });
    std::vector<Path> sorted;
    sorted.reserve(paths.size());
    for (const SortKey& key : keys) sorted.push_back(std::move(paths[key.index]));
    paths = std::move(sorted);
}

void keep_front(std::vector<Path>& paths, std::size_t objectives) {
    sort_best_first(paths);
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

void keep_front_of_each_target(std::vector<Path>& paths, std::size_t objectives) {
    if (paths.empty()) return;
    sort_best_first(paths);
    // As in keep_front(), the first criterion needs no check. A front has two dimensions at least.
    const kernels::Fronts<Cost> fronts(kernels::supported_isas().front(), std::max<std::size_t>(objectives - 1, 2));
    std::vector<kernels::Storage> at_target(std::ranges::max_element(paths, {}, &Path::target)->target + 1);
    kernels::Arena arena;
    std::array<Cost, kMaxDimensions> rest{};
    std::erase_if(paths, [&](const Path& path) {
        std::copy_n(path.costs.begin() + 1, objectives - 1, rest.begin());
        return !fronts.insert(at_target[path.target], rest.data(), arena);
    });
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
