// A recording of a real search's checks against its closed sets, which paretopath-bench replays.
#pragma once

#include <filesystem>

#include "paretopath/graph/criterion.h"

namespace paretopath::pareto {

struct CheckTrace {
    static constexpr std::size_t kMaxWords = 16 << 20;

    std::uint32_t dimensions = 0;
    NodeId nodes = 0;
    // Each attempt to close a label is a record: the word 2 * node + (1 if it was covered), and then its values.
    std::vector<std::uint64_t> words;

    // Appends a record, unless the trace is full.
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
