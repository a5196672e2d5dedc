// What the files behind paretopath.h share.
#pragma once

#include "paretopath/base/options.h"
#include "paretopath/graph/graph.h"
#include "paretopath/paretopath.h"

namespace paretopath {

struct Topology::State {
    Graph graph;
};

inline Options options_from(const Settings& settings) {
    Options options;
    for (const auto& [name, value] : settings) options.add(name, value);
    return options;
}

}  // namespace paretopath
