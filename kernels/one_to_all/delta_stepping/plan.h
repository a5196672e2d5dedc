// What a search chooses: the leading criterion, the width of buckets and that of lanes. All ranks choose the same.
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

// Watches a search for buckets that hold too few labels to be worth a superstep. The costs of single arcs do not
// foretell that where they span many orders of magnitude.
class BucketWatch {
public:
    explicit BucketWatch(const GraphShare& graph) : graph_(&graph) {}

    void count_superstep() { ++supersteps_; }
    // Counts a bucket that began with so many labels, and returns a plan with wider buckets if it is time for one.
    std::optional<Plan> count_bucket(const Plan& plan, std::uint64_t labels);

private:
    const GraphShare* graph_;
    std::uint64_t buckets_ = 0, supersteps_ = 0, labels_ = 0;  // since the last verdict
};

// The narrowest lanes, of 16, 32 or 64 bits, that hold the graph's arcs and are likely to hold its paths.
unsigned likely_lane_bits(const GraphShare& graph);

}  // namespace paretopath::kernels::one_to_all
