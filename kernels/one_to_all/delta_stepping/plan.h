// What a search chooses before it starts, from the costs of the whole graph. All ranks choose the same.
#pragma once

#include "kernels/one_to_all/search.h"

namespace paretopath::kernels::one_to_all {

struct Plan {
    std::uint32_t lead = 0;
    bool lead_is_sum = true;
    unsigned bucket_bits = 0;  // a bucket is Δ = 2^bucket_bits wide
    bool has_light_arcs = false;
    unsigned longest_arc_bits = 0;  // of the leading cost
    unsigned lane_bits = 0;
    bool with_paths = false;

    bool operator==(const Plan&) const = default;
    // Whether an arc with this leading cost can lead from a bucket into the same one.
    bool is_light(Cost cost) const { return !lead_is_sum || cost >> bucket_bits == 0; }
};

Plan make_plan(const GraphShare& graph, const Task& task, unsigned lane_bits);

// The narrowest lanes, of 16, 32 or 64 bits, that hold the graph's arcs and are likely to hold its paths.
unsigned likely_lane_bits(const GraphShare& graph);

}  // namespace paretopath::kernels::one_to_all
