#include "kernels/one_to_all/delta_stepping/plan.h"

#include <numeric>

namespace paretopath::kernels::one_to_all {
namespace {

using Profile = GraphShare::CostProfile;

constexpr unsigned kMostCostBits = 63;
// With one light arc for so many nodes, chains of them are short, and few labels are extended before they are beaten.
constexpr std::uint64_t kNodesForEachLightArc = 4;
// Fewer owners than so many take narrower buckets. Their supersteps cost little, and a small bucket stays in the cache.
constexpr std::uint64_t kOwnersForWidestBuckets = 16;
// A bucket with light arcs takes about 2^this supersteps, and one without takes one.
constexpr unsigned kBitsThatPayForLightArcs = 3;
// Where a bottleneck leads, about 2^this buckets lie below the median arc.
constexpr unsigned kBottleneckBucketBits = 8;
// A nearly empty superstep takes as long as sorting so many arcs into light and heavy. With so many labels for each
// owner, it no longer shows.
constexpr std::uint64_t kArcsSortedInASuperstep = 128, kLabelsWorthASuperstep = 256;
// The first buckets of any search are nearly empty.
constexpr std::uint64_t kFewestBucketsToJudge = 32;
// Lanes are tried only if they hold a path of 2^this of the costliest arcs.
constexpr unsigned kShortPathBits = 3;

// The number of arcs that cost less than 2^bits.
std::uint64_t arcs_below(const Profile& profile, unsigned bits) {
    return std::reduce(profile.arcs_by_bits.begin(), profile.arcs_by_bits.begin() + bits + 1);
}

unsigned bits_of_costliest(const Profile& profile) {
    unsigned bits = kMostCostBits;
    while (bits > 0 && profile.arcs_by_bits[bits] == 0) --bits;
    return bits;
}

// The most bits for which at most so many arcs, but for those that cost nothing, lie below 2^bits.
unsigned widest_with(const Profile& profile, std::uint64_t arcs) {
    const unsigned most = bits_of_costliest(profile);
    unsigned bits = 0;
    while (bits < most && arcs_below(profile, bits + 1) - profile.arcs_by_bits[0] <= arcs) ++bits;
    return bits;
}

// Wide buckets mean few supersteps. Meyer and Sanders bound the extra work by keeping light arcs rare.
unsigned choose_bucket_bits(const GraphShare& graph, std::uint32_t lead) {
    const Profile& profile = graph.profile(lead);
    if (graph.outline().is_bottleneck(lead))
        return std::max(widest_with(profile, graph.arcs() / 2), kBottleneckBucketBits) - kBottleneckBucketBits;
    const unsigned with_none = widest_with(profile, 0);
    const std::uint64_t owners = std::min<std::uint64_t>(graph.partition().owners(), kOwnersForWidestBuckets);
    const unsigned with_few =
        widest_with(profile, graph.outline().nodes / kNodesForEachLightArc * owners / kOwnersForWidestBuckets);
    const bool some_cost_nothing = profile.arcs_by_bits[0] > 0;
    return some_cost_nothing || with_few >= with_none + kBitsThatPayForLightArcs ? with_few : with_none;
}

Plan with_buckets(Plan plan, const GraphShare& graph, unsigned bucket_bits) {
    plan.bucket_bits = std::min(bucket_bits, kMostCostBits);
    plan.has_light_arcs = !plan.lead_is_sum || arcs_below(graph.profile(plan.lead), plan.bucket_bits) > 0;
    return plan;
}

}  // namespace

std::uint32_t leading_criterion(const GraphShare& graph, std::uint32_t objectives) {
    const std::uint64_t seldom = graph.outline().nodes / kNodesForEachLightArc;
    const auto light_at_any_width = [&](std::uint32_t d) {
        return graph.outline().is_bottleneck(d) ? kInfinite : std::max(graph.profile(d).arcs_by_bits[0], seldom);
    };
    std::uint32_t lead = 0;
    for (std::uint32_t d = 1; d < objectives; ++d) {
        if (light_at_any_width(d) < light_at_any_width(lead)) lead = d;
    }
    return lead;
}

Plan make_plan(const GraphShare& graph, const Task& task, unsigned lane_bits) {
    const std::uint32_t lead = leading_criterion(graph, task.objectives);
    const Plan plan{.lead = lead,
                    .lead_is_sum = !graph.outline().is_bottleneck(lead),
                    .longest_arc_bits = bits_of_costliest(graph.profile(lead)),
                    .lane_bits = lane_bits,
                    .with_paths = task.tree != nullptr};
    return with_buckets(plan, graph, task.bucket_bits.value_or(choose_bucket_bits(graph, lead)));
}

// A new plan sorts the arcs again, so it waits until the supersteps have cost as much. Where buckets take many
// supersteps, the length of the paths within them is the cause, and wider ones would not help.
std::optional<Plan> BucketWatch::count_bucket(const Plan& plan, std::uint64_t labels) {
    ++buckets_;
    labels_ += labels;
    const std::uint64_t owners = graph_->partition().owners();
    if (supersteps_ * kArcsSortedInASuperstep * owners < graph_->arcs() || buckets_ < kFewestBucketsToJudge) return {};
    const bool pays =
        labels_ < buckets_ * owners * kLabelsWorthASuperstep && supersteps_ < buckets_ << kBitsThatPayForLightArcs;
    buckets_ = supersteps_ = labels_ = 0;
    if (!pays) return {};
    return with_buckets(plan, *graph_, plan.bucket_bits + kBitsThatPayForLightArcs);
}

unsigned likely_lane_bits(const GraphShare& graph) {
    unsigned needed = 0;
    for (std::uint32_t d = 0; d < graph.outline().dimensions; ++d) {
        const unsigned growth = graph.outline().is_bottleneck(d) ? 0 : kShortPathBits;
        needed = std::max(needed, bits_of_costliest(graph.profile(d)) + growth);
    }
    if (needed < 16) return 16;
    return needed < 32 ? 32 : 64;
}

}  // namespace paretopath::kernels::one_to_all
