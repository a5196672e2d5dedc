// Finds a node by its name or, failing that, by a label that only it has.
#pragma once

#include <optional>

#include "paretopath/base/name_index.h"
#include "paretopath/graph/graph.h"

namespace paretopath::inline graph {

class NodeFinder {
public:
    explicit NodeFinder(const Graph& graph);

    std::optional<NodeId> find(std::string_view name) const;
    // Like find(), but it throws InputError with the nearest names if there is no such node. `where` opens the
    // message; by default the graph's file does.
    NodeId operator()(std::string_view name, std::string_view where = "") const;

private:
    Nodes nodes_;
    std::string file_;
    NameIndex names_, labels_;
    std::vector<NodeId> labelled_;  // by label number; kNone where several nodes share it
};

}  // namespace paretopath::inline graph
