// A recording of what a real search asked of its node fronts, which paretopath-bench replays.
#pragma once

#include <filesystem>

#include "paretopath/graph/criterion.h"

namespace paretopath::pareto {

struct CheckTrace {
    static constexpr std::size_t kMaxWords = 16 << 20;
    // A record is an attempt to insert: one word, twice the node plus 1 if the label was covered, and then the label.

    std::uint32_t dimensions = 0;
    NodeId nodes = 0;
    std::vector<std::uint64_t> words;

    template <class Value>
    void record(NodeId node, const Value* label, bool covered) {
        if (words.size() >= kMaxWords) return;
        words.push_back(std::uint64_t{node} * 2 + (covered ? 1 : 0));
        words.insert(words.end(), label, label + dimensions);
    }

    void save(const std::filesystem::path& path) const;
    static CheckTrace load(const std::filesystem::path& path);
};

}  // namespace paretopath::pareto
