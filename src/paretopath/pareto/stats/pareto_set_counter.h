// For --stats: the sizes of the Pareto sets at the nodes.
//
// The sets that a search checks against do not tell them. They leave out a criterion or weigh several into one, and
// they may keep labels that later ones dominate. So the labels are compared once more, in all criteria.
#pragma once

#include <algorithm>

#include "kernels/label_sets/front_filter.h"
#include "paretopath/search/answer.h"

namespace paretopath::pareto {

// Counts the labels of a node that no other dominates, from a list of all labels. Label i has the costs from i *
// dimensions on.
class LabelListCounter {
public:
    LabelListCounter(const kernels::Isa& isa, std::span<const Cost> costs, std::size_t dimensions);

    // Returns the size of the front of these labels, and reorders them.
    std::uint32_t count(std::span<std::uint32_t> labels);

private:
    std::span<const Cost> costs_;
    std::size_t dimensions_;
    kernels::FrontFilter<Cost> filter_;
    kernels::Arena arena_;
};

// Counts the same while a forward search runs. That search expands labels in order of their keys, and none that an
// earlier one covers. Only a later label of the same key can therefore dominate a label, so each key's labels are
// filtered, last first, and then forgotten.
template <class Value, std::size_t Width>
class ParetoSetCounter {
public:
    struct Expanded {
        std::array<Value, Width> f;
        NodeId node;
    };
    // The labels that one worker has expanded and not yet counted.
    struct Log {
        std::vector<Expanded> labels;
        kernels::Arena arena;
    };

    void begin(const kernels::Isa& isa, NodeId node_count) {
        filter_ = {isa, Width};
        nodes_.reserve(node_count);
    }

    // Counts the labels of a log, and empties it. It must hold whole keys, and no other thread may be at its nodes.
    void count(Log& log) {
        for (std::span left(log.labels); !left.empty();) {
            std::size_t first = left.size();
            for (; first > 0 && left[first - 1].f[0] == left.back().f[0]; --first) {
                const auto& [f, node] = left[first - 1];
                nodes_[node].size += filter_.keep(nodes_[node].later, f.data(), log.arena) ? 1 : 0;
            }
            for (const Expanded& label : left.subspan(first)) nodes_[label.node].later = {};
            log.arena.reset();
            left = left.first(first);
        }
        log.labels.clear();
    }

    // Returns the node's count, and sets it back to zero.
    NodeSet take(NodeId node) {
        const NodeSet set{node, nodes_[node].size};
        nodes_[node].size = 0;
        return set;
    }

private:
    struct Node {
        kernels::Storage later;  // the labels of the current key that have been kept
        std::uint32_t size;
    };

    kernels::FrontFilter<Value> filter_;
    kernels::ZeroedArray<Node> nodes_;
};

// Counts the answer's paths that end at each node as its set. It must have one path for each vector.
void count_fronts(Answer& answer);

}  // namespace paretopath::pareto
