// For --stats: the sizes of the Pareto sets at the nodes.
//
// The sets that a search checks against do not tell them. They leave out a criterion or weigh several into one, and
// they may keep labels that later ones dominate. So the labels are compared once more, in all criteria.
#pragma once

#include <algorithm>

#include "kernels/label_sets/fronts.h"
#include "paretopath/search/answer.h"

namespace paretopath::pareto {

// How many of some labels no other of them dominates. Label i has the costs from i * dimensions on.
class ParetoCounter {
public:
    ParetoCounter(const kernels::Isa& isa, std::span<const Cost> costs, std::size_t dimensions);

    std::uint32_t count(std::span<std::uint32_t> labels);

private:
    std::span<const Cost> costs_;
    std::size_t dimensions_;
    kernels::Fronts<Cost> fronts_;
    kernels::Arena arena_;
};

// The same for a search that settles labels in order of their first value, and none that an earlier one covers.
// Only a later label of the same key can then dominate, so the labels of a key are soon forgotten.
template <class Value, std::size_t Width>
class ParetoSetCounter {
public:
    struct Settled {
        std::array<Value, Width> f;
        NodeId node;
    };
    // One for each worker.
    struct Log {
        std::vector<Settled> labels;
        kernels::Arena arena;
    };

    void begin(const kernels::Isa& isa, NodeId node_count) {
        fronts_ = kernels::Fronts<Value>(isa, kCompared);
        nodes_.reserve(node_count);
    }

    // Empties a log of whole keys. No other thread may be at its nodes.
    void count(Log& log) {
        std::array<Value, kCompared> rest{};
        for (std::span left(log.labels); !left.empty();) {
            std::size_t first = left.size();
            for (; first > 0 && left[first - 1].f[0] == left.back().f[0]; --first) {
                const auto& [f, node] = left[first - 1];
                std::copy(f.begin() + 1, f.end(), rest.begin());
                nodes_[node].size += fronts_.insert(nodes_[node].later, rest.data(), log.arena) ? 1 : 0;
            }
            for (const Settled& label : left.subspan(first)) nodes_[label.node].later = {};
            log.arena.reset();
            left = left.first(first);
        }
        log.labels.clear();
    }

    NodeSet take(NodeId node) { return {node, std::exchange(nodes_[node].size, 0)}; }

private:
    static constexpr std::size_t kCompared = std::max<std::size_t>(Width - 1, 2);

    struct Node {
        kernels::Storage later;
        std::uint32_t size;
    };

    kernels::Fronts<Value> fronts_;
    kernels::ZeroedArray<Node> nodes_;
};

// Adds the front of each node at which paths end. They have one path for each vector.
void count_fronts(const std::vector<Path>& paths, Counters& counters);

}  // namespace paretopath::pareto
