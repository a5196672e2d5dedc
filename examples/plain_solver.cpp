// A solver that speaks the protocol of docs/solvers.md. Copy it, and put your own method in the place of front().
//
//   paretopath-plain-solver GRAPH.gr KINDS
//
// It is a textbook multi-objective A* on the standard library alone. Since it shares no code with paretopath, it also
// made the benchmark's reference digests.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <limits>
#include <queue>
#include <sstream>
#include <string>
#include <vector>

namespace {

using Cost = std::int64_t;
using Costs = std::vector<Cost>;  // lower is better, so the values of a `min` are negated
constexpr Cost kUnreached = std::numeric_limits<Cost>::max();

enum class Kind { sum, min, max };

struct Instance {
    struct Arc {
        std::size_t other_end, first_cost;
    };

    std::vector<Kind> kinds;
    std::vector<std::vector<Arc>> outgoing, incoming;
    Costs costs;

    Cost empty_path(std::size_t d) const { return kinds[d] == Kind::min ? -kUnreached : 0; }
    Cost combine(std::size_t d, Cost a, Cost b) const { return kinds[d] == Kind::sum ? a + b : std::max(a, b); }
};

Instance read_instance(std::istream& file, const std::string& kinds) {
    Instance graph;
    std::istringstream list(kinds);
    for (std::string kind; std::getline(list, kind, ',');)
        graph.kinds.push_back(kind == "sum" ? Kind::sum : kind == "min" ? Kind::min : Kind::max);
    for (std::string word; file >> word; std::getline(file, word)) {
        if (std::size_t nodes = 0; word == "p" && file >> word >> nodes) {
            graph.outgoing.resize(nodes + 1);
            graph.incoming.resize(nodes + 1);
        } else if (std::size_t tail = 0, head = 0; word == "a" && file >> tail >> head) {
            graph.outgoing.at(tail).push_back({head, graph.costs.size()});
            graph.incoming.at(head).push_back({tail, graph.costs.size()});
            for (const Kind kind : graph.kinds) {
                file >> graph.costs.emplace_back();
                if (kind == Kind::min) graph.costs.back() *= -1;
            }
        }
    }
    return graph;
}

template <class Key>
using Queue =
    std::priority_queue<std::pair<Key, std::size_t>, std::vector<std::pair<Key, std::size_t>>, std::greater<>>;

// From each node, the best that one criterion can be on the way to a target.
Costs lower_bounds(const Instance& graph, std::size_t d, const std::vector<std::size_t>& targets) {
    Costs best(graph.outgoing.size(), kUnreached);
    Queue<Cost> queue;
    for (const std::size_t target : targets) queue.emplace(best.at(target) = graph.empty_path(d), target);
    while (!queue.empty()) {
        const auto [cost, node] = queue.top();
        queue.pop();
        if (cost > best[node]) continue;
        for (const auto& [tail, first_cost] : graph.incoming[node]) {
            const Cost longer = graph.combine(d, cost, graph.costs[first_cost + d]);
            if (longer < best[tail]) queue.emplace(best[tail] = longer, tail);
        }
    }
    return best;
}

// Labels come in lexicographic order, so an earlier one is known to be no worse in the first criterion.
bool covers(const Costs& earlier, const Costs& label) {
    return std::equal(earlier.begin() + 1, earlier.end(), label.begin() + 1, std::less_equal{});
}

bool any_covers(const std::vector<Costs>& set, const Costs& label) {
    return std::any_of(set.rbegin(), set.rend(), [&](const Costs& earlier) { return covers(earlier, label); });
}

// A label is a path's costs combined with the bounds at its end.
std::vector<Costs> front(const Instance& graph, std::size_t source, const std::vector<std::size_t>& targets) {
    std::vector<Costs> bounds;
    Costs next;
    for (std::size_t d = 0; d < graph.kinds.size(); ++d)
        next.push_back(bounds.emplace_back(lower_bounds(graph, d, targets)).at(source));
    std::vector<Costs> found;
    std::vector<std::vector<Costs>> settled(graph.outgoing.size());
    constexpr std::size_t kGoal = 0;  // no node has that number, so it stands for all targets
    Queue<Costs> queue;
    if (next[0] != kUnreached) queue.emplace(next, source);
    while (!queue.empty()) {
        const Costs label = queue.top().first;
        const std::size_t node = std::ranges::count(targets, queue.top().second) > 0 ? kGoal : queue.top().second;
        queue.pop();
        if (any_covers(settled[node], label) || any_covers(settled[kGoal], label)) continue;
        std::erase_if(settled[node], [&](const Costs& earlier) { return covers(label, earlier); });
        settled[node].push_back(label);
        if (node == kGoal) found.push_back(label);
        for (const auto& [head, first_cost] : graph.outgoing[node]) {
            if (bounds[0][head] == kUnreached) continue;
            for (std::size_t d = 0; d < next.size(); ++d) {
                const Cost so_far = graph.kinds[d] == Kind::sum ? label[d] - bounds[d][node] : label[d];
                next[d] = graph.combine(d, graph.combine(d, so_far, graph.costs[first_cost + d]), bounds[d][head]);
            }
            if (!any_covers(settled[head], next) && !any_covers(settled[kGoal], next)) queue.emplace(next, head);
        }
    }
    return found;
}

void print_answer(const Instance& graph, const std::vector<Costs>& paths, double seconds) {
    std::cout << R"({"seconds": )" << seconds << R"(, "paths": [)";
    for (const Costs& path : paths) {
        std::cout << (&path == paths.data() ? "" : ", ") << R"({"values": [)";
        for (std::size_t d = 0; d < path.size(); ++d) {
            const Cost value = graph.kinds[d] == Kind::min ? -path[d] : path[d];
            std::cout << (d == 0 ? "" : ", ") << (value == kUnreached ? "null" : std::to_string(value));
        }
        std::cout << "]}";
    }
    std::cout << "]}" << std::endl;  // the sweep waits for this line, so it must be flushed
}

}  // namespace

int main(int argc, char** argv) {
    std::ifstream file(argc == 3 ? argv[1] : "");
    if (!file) {
        std::cerr << "usage: paretopath-plain-solver GRAPH.gr KINDS\n";
        return 2;
    }
    const Instance graph = read_instance(file, argv[2]);
    for (std::string line; std::getline(std::cin, line);) {
        std::istringstream words(line);
        std::size_t source = 0;
        std::vector<std::size_t> targets;
        words >> source;
        for (std::size_t target = 0; words >> target;) targets.push_back(target);
        const auto start = std::chrono::steady_clock::now();
        const std::vector<Costs> paths = front(graph, source, targets);
        print_answer(graph, paths, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
}
