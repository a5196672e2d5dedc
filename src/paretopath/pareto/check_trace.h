// A recording of what a real search asked of its node fronts, which paretopath-bench replays.
#pragma once

#include <filesystem>

#include "paretopath/graph/criterion.h"

namespace paretopath {

struct CheckTrace {
    static constexpr std::size_t kMaxWords = 16 << 20;
    // A record is one word, the node times 4 plus these flags, and then the label.
    static constexpr std::uint64_t kInserts = 2, kWasCovered = 1;

    std::uint32_t dimensions = 0;
    NodeId nodes = 0;
    std::vector<std::uint64_t> words;

    template <class Value>
    void record(NodeId node, const Value* label, bool inserts, bool covered) {
        if (words.size() >= kMaxWords) return;
        words.push_back(std::uint64_t{node} * 4 + (inserts ? kInserts : 0) + (covered ? kWasCovered : 0));
        words.insert(words.end(), label, label + dimensions);
    }

    void save(const std::filesystem::path& path) const;
    static CheckTrace load(const std::filesystem::path& path);
};

}  // namespace paretopath
