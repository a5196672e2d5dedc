#include "kernels/one_to_all/set_counter.h"

#include <bit>
#include <set>

#include "kernels/one_to_all/hops.h"

namespace paretopath::kernels::one_to_all {
namespace {

constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;

std::uint64_t hash_of_node(NodeId node) { return (std::uint64_t{node} + 1) * kGoldenRatio; }

void add_at(Owners::Words& words, std::size_t index, std::uint64_t more) {
    if (index >= words.size()) words.resize(index + 1);
    words[index] += more;
}

}  // namespace

SetCounter::SetCounter(Owners& owners, const GraphShare& graph, std::vector<ValueScale> scales)
    : owners_(&owners), graph_(&graph), scales_(std::move(scales)), counts_(owners.per_rank()) {}

void SetCounter::begin(std::size_t local_owner) {
    counts_[local_owner].sizes.assign(graph_->partition().places(), 0);
    counts_[local_owner].digest = 0;
}

// Stored results hold sums of this hash, so it must never change. It goes through one criterion of all labels at a
// time, which lets their multiplications and their lookups overlap.
std::uint64_t SetCounter::sum_of_hashes(std::span<std::uint64_t> hashes, std::span<const Cost> costs) const {
    const std::size_t dimensions = graph_->outline().dimensions;
    for (std::size_t d = 0; d < scales_.size(); ++d) {
        const ValueScale scale = scales_[d];
        const auto offset = static_cast<std::uint64_t>(scale.offset);
        const auto step = static_cast<std::uint64_t>(scale.step);
        for (std::size_t i = 0; i < hashes.size(); ++i) {
            const Cost cost = costs[i * dimensions + d];
            const auto value = scale.levels.empty() ? offset + step * cost : static_cast<Cost>(scale.levels[cost]);
            hashes[i] = (std::rotl(hashes[i], 29) ^ value) * kGoldenRatio;
        }
    }
    std::uint64_t sum = 0;
    for (const std::uint64_t hash : hashes) sum += mix(hash);
    return sum;
}

void SetCounter::take(std::size_t local_owner, const SettledLabels& labels) {
    const std::size_t owner = owners_->first() + local_owner;
    const Partition partition = graph_->partition();
    Counts& counts = counts_[local_owner];
    for (const Place place : labels.places) ++counts.sizes[place];
    if (!needs_costs()) return;
    counts.hashes.resize(labels.places.size());
    for (std::size_t i = 0; i < labels.places.size(); ++i)
        counts.hashes[i] = hash_of_node(partition.node_at(owner, labels.places[i]));
    counts.digest += sum_of_hashes(counts.hashes, labels.costs);
}

std::size_t SetCounter::bytes(std::size_t local_owner) const { return sizes(local_owner).size_bytes(); }

// This rank's part of the digest, in which each source's hash of zero costs gives way to that of its node.
std::uint64_t SetCounter::digest(const Task& task) const {
    std::uint64_t sum = 0;
    for (const Counts& counts : counts_) sum += counts.digest;
    const Partition& partition = graph_->partition();
    const std::vector<Cost> zeros(scales_.size());
    for (const NodeId source : std::set(task.sources.begin(), task.sources.end())) {
        const Address address = partition.address_of(source);
        const std::size_t owner = partition.owner_at(address);
        const std::size_t local_owner = owner - owners_->first();
        if (local_owner >= counts_.size() || sizes(local_owner)[graph_->place_of(owner, address)] == 0) continue;
        std::array hashes{hash_of_node(source)};
        sum += mix(hash_of_node(source)) - sum_of_hashes(hashes, zeros);
    }
    return sum;
}

SetStatistics SetCounter::summarise(const Task& task) {
    hops_ = count_hops(*owners_, *graph_, task);
    Owners::Words nodes_by_size;
    Owners::Words by_hops;  // the nodes and then the labels, for each number of hops
    for (std::size_t owner = 0; owner < counts_.size(); ++owner) {
        for (std::size_t place = 0; place < sizes(owner).size(); ++place) {
            const std::uint32_t size = sizes(owner)[place];
            if (size == 0) continue;
            add_at(nodes_by_size, size, 1);
            add_at(by_hops, std::size_t{hops_[owner][place]} * 2, 1);
            add_at(by_hops, std::size_t{hops_[owner][place]} * 2 + 1, size);
        }
    }
    nodes_by_size = owners_->sum(nodes_by_size);
    by_hops = owners_->sum(by_hops);
    SetStatistics statistics{.digest = owners_->sum({digest(task)}).front()};
    for (std::uint64_t size = 0; size < nodes_by_size.size(); ++size) {
        if (nodes_by_size[size] > 0) statistics.sizes.push_back({size, nodes_by_size[size]});
        statistics.nodes += nodes_by_size[size];
        statistics.labels += nodes_by_size[size] * size;
    }
    for (std::size_t i = 0; i < by_hops.size(); i += 2) statistics.by_hops.push_back({by_hops[i], by_hops[i + 1]});
    return statistics;
}

}  // namespace paretopath::kernels::one_to_all
