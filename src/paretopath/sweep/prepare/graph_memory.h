// Refuses a generated graph that cannot fit, before anything is drawn or submitted.
#pragma once

#include "paretopath/study/study.h"

namespace paretopath::sweep {

// The memory of the machine that is to hold a graph.
struct NodeMemory {
    std::uint64_t bytes;
    std::string_view whose;        // ends the message: "and <whose> 4.0 GB"
    std::string_view advice = {};  // follows it
};

// Returns what this machine has, or what its cgroup allows.
NodeMemory memory_of_this_machine();

// Throws InputError if the cell generates a graph that needs more than this memory, or is past the limits of any graph.
// It lets a graph pass that the ranks draw in parts.
void require_graph_to_fit(const study::Cell& cell, const NodeMemory& memory);

}  // namespace paretopath::sweep
