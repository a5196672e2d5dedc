// Finds a node by its index or its name.
#pragma once

#include <optional>
#include <string>
#include <variant>

#include "paretopath/graph/node_finder.h"
#include "paretopath/options.h"

namespace paretopath::inline graph {

// A NodeFinder must index every name of the graph, so this class builds one only when it is first given a name.
class LazyNodeFinder {
public:
    explicit LazyNodeFinder(const Graph& graph) : graph_(graph) {}

    NodeId operator()(const NodeIndexOrName& node) {
        const auto* name = std::get_if<std::string>(&node);
        if (name == nullptr) return graph_.node_at(std::get<std::int64_t>(node));
        if (!finder_) finder_.emplace(graph_);
        return (*finder_)(*name);
    }

private:
    const Graph& graph_;
    std::optional<NodeFinder> finder_;
};

}  // namespace paretopath::inline graph
