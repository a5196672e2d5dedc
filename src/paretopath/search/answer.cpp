#include "paretopath/search/answer.h"

#include <algorithm>
#include <cassert>
#include <iterator>
#include <unordered_map>

#include "kernels/label_sets/goal_front.h"
#include "paretopath/tasks/sort.h"

namespace paretopath::inline search {
namespace {

template <class T>
std::size_t heap_bytes(const std::vector<T>& items) {
    constexpr std::size_t kOverheadOfAnAllocation = 16;
    return items.empty() ? 0 : kOverheadOfAnAllocation + items.capacity() * sizeof(T);
}

std::size_t bytes_of_fields(const std::vector<Field>& fields) {
    std::size_t bytes = heap_bytes(fields);
    for (const Field& field : fields) {
        bytes += heap_bytes(field.values);
        for (const std::string& value : field.values) bytes += value.size();
    }
    return bytes;
}

}  // namespace

std::string_view status_name(Status status) {
    constexpr std::array<std::string_view, 5> kNames{"complete", "approximate", "no_path", "partial", "unknown"};
    return kNames.at(static_cast<std::size_t>(status));
}

void absorb(Answer& whole, Answer part) {
    assert(whole.table.empty() && part.table.empty());
    whole.work += part.work;
    if (part.status > whole.status) {
        whole.status = part.status;
        whole.reason = std::move(part.reason);
    }
    std::ranges::move(part.paths, std::back_inserter(whole.paths));
    std::ranges::move(part.pairs, std::back_inserter(whole.pairs));
    if (whole.status == Status::unknown && whole.has_paths()) {
        whole.status = Status::approximate;
        whole.reason = "from a heuristic, which found nothing for some of the sources or targets";
    }
}

Costs criteria_of(const std::vector<Path>& paths, std::size_t count) {
    Costs all;
    all.reserve(paths.size() * count);
    for (const Path& path : paths) all.insert(all.end(), path.costs.data(), path.costs.data() + count);
    return all;
}

std::size_t bytes_of(const Path& path) {
    // A list of paths doubles as it grows, so each takes up to two places in it.
    return 2 * sizeof(Path) + heap_bytes(path.costs) + heap_bytes(path.links) + bytes_of_fields(path.fields);
}

std::size_t bytes_of(const Pair& pair) {
    return bytes_of(pair.paths[0]) + bytes_of(pair.paths[1]) + bytes_of_fields(pair.fields);
}

std::size_t bytes_of(const std::vector<Path>& paths) {
    std::size_t bytes = 0;
    for (const Path& path : paths) bytes += bytes_of(path);
    return bytes;
}

std::size_t bytes_of(const Answer& answer) {
    std::size_t bytes = bytes_of(answer.paths) + answer.table.bytes() + heap_bytes(answer.node_counts);
    for (const Pair& pair : answer.pairs) bytes += bytes_of(pair);
    return bytes;
}

void sort_best_first(std::vector<Path>& paths, TaskPool& pool) {
    sort_in_parallel(std::span(paths), pool, [](const Path& a, const Path& b) {
        return std::tie(a.costs, a.target, a.links) < std::tie(b.costs, b.target, b.links);
    });
}

void keep_front(std::vector<Path>& paths, std::size_t objectives, const kernels::Isa& isa, TaskPool& pool,
                const std::function<bool()>& must_stop) {
    sort_best_first(paths, pool);
    // In this order only an earlier path can dominate, and it is known to win on the first criterion.
    drop_covered(paths, 1, objectives, isa, must_stop);
}

void drop_covered(std::vector<Path>& paths, std::size_t first, std::size_t end, const kernels::Isa& isa,
                  const std::function<bool()>& must_stop) {
    thread_local kernels::GoalFront<Cost> front;
    front.reset(isa, end - first);
    std::size_t kept = 0;
    for (Path& path : paths) {
        if (front.covers(path.costs.data() + first)) continue;
        front.insert(path.costs.data() + first);
        std::swap(paths[kept], path);
        ++kept;
        if (kept % 1024 == 0 && must_stop && must_stop()) break;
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
    for (std::size_t i = last_visit[source]; i < links.size(); i = last_visit[nodes[i + 1]]) {
        links[kept] = links[i];
        ++kept;
    }
    links.resize(kept);
    return true;
}

}  // namespace paretopath::inline search
