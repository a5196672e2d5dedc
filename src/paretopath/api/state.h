// What the files behind the public headers share.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include "paretopath/graph/graph.h"
#include "paretopath/graph/node_finder.h"
#include "paretopath/typed.h"

namespace paretopath::typed {

struct Topology::State {
    explicit State(Graph held) : graph(std::move(held)) {}

    Graph graph;
    // Built at first need: a program that goes by indices never pays for it.
    mutable std::once_flag finder_built;
    mutable std::optional<NodeFinder> finder;
};

inline Topology topology_of(Graph graph) { return Topology(std::make_shared<const Topology::State>(std::move(graph))); }

}  // namespace paretopath::typed
