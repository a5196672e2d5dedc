#include "kernels/one_to_all/hops.h"

#include "kernels/one_to_all/mail.h"

namespace paretopath::kernels::one_to_all {
namespace {

struct alignas(8) Visit {
    Address node;
};

// One owner's part of the search.
class HopCounter {
public:
    HopCounter(const GraphShare& graph, std::size_t local_owner, std::size_t owner, const Task& task)
        : graph_(&graph),
          part_(&graph.part(local_owner)),
          owner_(owner),
          limits_(task.limits),
          hops_(graph.places(), kUnreached),
          is_announced_(graph.hubs().size()) {
        for (std::size_t d = 0; d < limits_.size(); ++d) {
            if (graph.outline().is_bottleneck(d) && limits_[d] != kInfinite) limited_.push_back(d);
        }
    }

    void post(Address node, Outbox& outbox) {
        if (!graph_->is_hub(node)) return outbox.to(node).push(Visit{node});
        const std::size_t hub = node - graph_->partition().addresses();
        if (!is_announced_[hub]) outbox.to_all().push(Visit{node});
        is_announced_[hub] = true;
    }

    // Gives these hops to the nodes that are reached for the first time, and posts their neighbours.
    void visit(const Inbox& inbox, std::uint32_t hops, Outbox& outbox) {
        reached_.clear();
        for (const auto* pieces : {&inbox.addressed, &inbox.announced}) {
            for (const Bytes piece : *pieces) reach(records_in<Visit>(piece), hops);
        }
        for (const Place place : reached_) {
            for (std::size_t arc = part_->first[place]; arc < part_->first[place + 1]; ++arc) {
                if (is_usable(arc)) post(part_->heads[arc], outbox);
            }
        }
    }

    // The hops of the owner's own nodes, hubs among them.
    std::vector<std::uint32_t> take_hops() {
        const Partition& partition = graph_->partition();
        for (std::size_t hub = 0; hub < graph_->hubs().size(); ++hub) {
            const Address plain = graph_->hubs()[hub];
            if (partition.owner_at(plain) == owner_)
                hops_[graph_->place_of(owner_, plain)] = hops_[partition.places() + hub];
        }
        hops_.resize(partition.places());
        return std::move(hops_);
    }

private:
    void reach(std::span<const Visit> visits, std::uint32_t hops) {
        for (const Visit& visit : visits) {
            const Place place = graph_->place_of(owner_, visit.node);
            if (hops_[place] != kUnreached) continue;
            hops_[place] = hops;
            reached_.push_back(place);
        }
    }

    bool is_usable(std::size_t arc) const {
        return std::ranges::all_of(limited_,
                                   [&](std::size_t d) { return part_->costs[arc * limits_.size() + d] <= limits_[d]; });
    }

    const GraphShare* graph_;
    const GraphShare::Part* part_;
    std::size_t owner_;
    std::span<const Cost> limits_;
    std::vector<std::size_t> limited_;  // the bottlenecks that have a limit
    std::vector<std::uint32_t> hops_;
    std::vector<bool> is_announced_;
    std::vector<Place> reached_;
};

}  // namespace

std::vector<std::vector<std::uint32_t>> count_hops(Owners& owners, const GraphShare& graph, const Task& task) {
    std::vector<HopCounter> counters;
    counters.reserve(owners.per_rank());
    for (std::size_t i = 0; i < owners.per_rank(); ++i) counters.emplace_back(graph, i, owners.first() + i, task);
    Mail mail(owners, graph.partition(), sizeof(Visit));
    Tally tally = mail.superstep(0, [&](std::size_t local_owner, const Inbox& /*inbox*/, Outbox& outbox) {
        if (owners.first() + local_owner > 0) return;
        for (const NodeId source : task.sources) counters.front().post(graph.address_of(source), outbox);
    });
    for (std::uint32_t hops = 0; tally.total > 0; ++hops) {
        tally = mail.superstep(tally.total / owners.transport().ranks(),
                               [&](std::size_t local_owner, const Inbox& inbox, Outbox& outbox) {
                                   counters[local_owner].visit(inbox, hops, outbox);
                               });
    }
    std::vector<std::vector<std::uint32_t>> hops;
    hops.reserve(counters.size());
    for (HopCounter& counter : counters) hops.push_back(counter.take_hops());
    return hops;
}

}  // namespace paretopath::kernels::one_to_all
