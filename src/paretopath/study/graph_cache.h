// From a cell to its graph.
#pragma once

#include "paretopath/study/study.h"

namespace paretopath::study {

// Keeps the last graph, since neighbouring cells often have the same.
class GraphCache {
public:
    // Returns the cell's graph, which is read or generated unless it is the one that is kept.
    const Graph& get(const Cell& cell);
    std::uint64_t hash() const { return hash_; }  // of the last graph
    // Frees the kept graph, unless the cell `next` has the same. `next` may be null.
    void keep_for(const Cell* next);

private:
    std::string key_;
    Graph graph_;
    std::uint64_t hash_ = 0;
};

// Returns a text that is equal for cells that have the same graph.
std::string graph_key(const Cell& cell);

// Adds an option to a text that identifies some settings. Different settings give different texts.
void append_option(std::string& key, std::string_view name, std::span<const std::string> values);

}  // namespace paretopath::study
