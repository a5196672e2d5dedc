#include "kernels/one_to_all/validator.h"

#include <memory>
#include <numeric>
#include <set>
#include <stdexcept>

#include "kernels/one_to_all/mail.h"

namespace paretopath::kernels::one_to_all {
namespace {

// An extension on its way to the head's owner. Its costs follow it.
struct alignas(Cost) Probe {
    Address head;
};

constexpr std::size_t kProbesInAStep = 1 << 16;

// One owner's part of the proof. It holds each node's set in lexicographic order, as numbers of the type Stored.
template <class Stored>
class Examiner {
public:
    Examiner(const GraphShare& graph, std::size_t local_owner, std::size_t owner, KeptLabels& labels)
        : graph_(graph),
          part_(graph.part(local_owner)),
          first_address_(graph.partition().first_address(owner)),
          dimensions_(graph.outline().dimensions) {
        group_by_node(labels, local_owner);
        labels.begin(local_owner);
        for (Place place = 0; place < graph.partition().places(); ++place) sort_and_compare(place);
        is_founded_.resize(first_.back());
    }

    // A source must hold the empty path, which needs no other foundation.
    void examine_source(Address source) {
        const Place place = source - first_address_;
        if (place >= graph_.partition().places()) return;
        const std::vector<Cost> zeros(dimensions_);
        const std::size_t first = first_[place];
        if (first < first_[place + 1] && std::ranges::equal(label(first), zeros)) {
            is_founded_[first] = true;
        } else {
            ++verdict_.unfounded;
        }
    }

    // Posts the next labels' extensions, a whole set along one arc after another, so that the head's set stays cached.
    void post_probes(Outbox& outbox) {
        for (std::size_t posted = 0; posted < kProbesInAStep && next_arc_ < part_.heads.size(); ++next_arc_) {
            while (part_.first[next_place_ + 1] <= next_arc_) ++next_place_;
            const Address head = part_.heads[next_arc_];
            Parcel& parcel = outbox.to(head);
            for (std::size_t i = first_[next_place_]; i < first_[next_place_ + 1]; ++i) {
                parcel.push(Probe{head});
                for (std::size_t d = 0; d < dimensions_; ++d) {
                    const Cost own = label(i)[d];
                    const Cost cost = part_.costs[next_arc_ * dimensions_ + d];
                    parcel.push<Cost>(graph_.outline().is_bottleneck(d) ? std::max(own, cost) : own + cost);
                }
                ++posted;
            }
        }
    }

    void answer_probes(Bytes probes) {
        const std::size_t probe_bytes = sizeof(Probe) + dimensions_ * sizeof(Cost);
        for (std::size_t at = 0; at < probes.size(); at += probe_bytes) {
            const auto* const probe = reinterpret_cast<const Probe*>(&probes[at]);
            answer(probe->head - first_address_, {reinterpret_cast<const Cost*>(probe + 1), dimensions_});
        }
    }

    Verdict verdict() const {
        Verdict verdict = verdict_;
        verdict.labels = is_founded_.size();
        verdict.unfounded += static_cast<std::uint64_t>(std::count(is_founded_.begin(), is_founded_.end(), false));
        return verdict;
    }

private:
    std::span<const Stored> label(std::size_t i) const { return {&costs_[i * dimensions_], dimensions_}; }

    template <class Other>
    bool covers(std::size_t i, std::span<const Other> other) const {
        bool holds = true;
        for (std::size_t d = 0; d < dimensions_; ++d) holds &= label(i)[d] <= other[d];
        return holds;
    }

    void group_by_node(const KeptLabels& labels, std::size_t local_owner) {
        first_.assign(std::size_t{graph_.partition().places()} + 1, 0);
        labels.replay(local_owner, [&](const SettledLabels& batch) {
            for (const Place place : batch.places) ++first_[place + 1];
        });
        std::partial_sum(first_.begin(), first_.end(), first_.begin());
        costs_ = vector_on_huge_pages<Stored>(first_.back() * dimensions_);
        std::vector<std::size_t> next = first_;
        labels.replay(local_owner, [&](const SettledLabels& batch) {
            for (std::size_t i = 0; i < batch.places.size(); ++i) {
                const std::size_t at = next[batch.places[i]]++;
                for (std::size_t d = 0; d < dimensions_; ++d)
                    costs_[at * dimensions_ + d] = static_cast<Stored>(batch.costs[i * dimensions_ + d]);
            }
        });
    }

    // Rule 3. In lexicographic order, only an earlier label can cover another.
    void sort_and_compare(Place place) {
        const std::size_t first = first_[place];
        const std::size_t end = first_[place + 1];
        order_.resize(end - first);
        std::iota(order_.begin(), order_.end(), first);
        std::ranges::sort(order_, [&](std::size_t a, std::size_t b) {
            return std::ranges::lexicographical_compare(label(a), label(b));
        });
        sorted_.clear();
        for (const std::size_t i : order_) sorted_.insert(sorted_.end(), label(i).begin(), label(i).end());
        std::ranges::copy(sorted_, costs_.data() + first * dimensions_);
        for (std::size_t i = first; i < end; ++i) verdict_.redundant += any_covers(first, i, label(i)) ? 1 : 0;
    }

    // Looks from the last label to the first, since a near one is the likeliest to cover.
    template <class Other>
    bool any_covers(std::size_t first, std::size_t end, std::span<const Other> other) const {
        for (; end > first; --end) {
            if (covers(end - 1, other)) return true;
        }
        return false;
    }

    // Rules 1 and 2, for one extension.
    void answer(Place place, std::span<const Cost> extension) {
        const std::size_t first = first_[place];
        std::size_t end = first;  // of the labels that do not come after the extension
        for (std::size_t beyond = first_[place + 1]; end < beyond;) {
            const std::size_t middle = std::midpoint(end, beyond);
            if (std::ranges::lexicographical_compare(extension, label(middle))) {
                beyond = middle;
            } else {
                end = middle + 1;
            }
        }
        if (end > first && std::ranges::equal(label(end - 1), extension)) is_founded_[end - 1] = true;
        if (!any_covers(first, end, extension)) ++verdict_.uncovered;
    }

    const GraphShare& graph_;
    const GraphShare::Part& part_;
    Address first_address_;
    std::size_t dimensions_;
    std::vector<std::size_t> first_;  // the labels at place p are first_[p] up to first_[p + 1]
    std::vector<Stored> costs_;
    std::vector<bool> is_founded_;
    std::size_t next_place_ = 0, next_arc_ = 0;
    std::vector<std::size_t> order_;
    std::vector<Stored> sorted_;
    Verdict verdict_;
};

template <class Stored>
Verdict examine(Owners& owners, const GraphShare& graph, std::span<const NodeId> sources, KeptLabels& labels) {
    std::vector<std::unique_ptr<Examiner<Stored>>> examiners(owners.per_rank());
    owners.for_each(graph.arcs(), [&](std::size_t i) {
        examiners[i] = std::make_unique<Examiner<Stored>>(graph, i, owners.first() + i, labels);
        for (const NodeId source : std::set(sources.begin(), sources.end()))
            examiners[i]->examine_source(graph.address_of(source));
    });
    Mail mail(owners, graph.partition(), sizeof(Probe) + graph.outline().dimensions * sizeof(Cost));
    for (Tally tally{.total = 1}; tally.total > 0;) {
        tally = mail.superstep(graph.arcs(), [&](std::size_t i, const Inbox& inbox, Outbox& outbox) {
            for (const Bytes probes : inbox.addressed) examiners[i]->answer_probes(probes);
            examiners[i]->post_probes(outbox);
        });
    }
    Owners::Words sums(4);
    for (const auto& examiner : examiners) {
        const Verdict part = examiner->verdict();
        const std::array terms{part.labels, part.unfounded, part.uncovered, part.redundant};
        std::ranges::transform(sums, terms, sums.begin(), std::plus{});
    }
    sums = owners.sum(sums);
    return {sums[0], sums[1], sums[2], sums[3]};
}

bool has_positive_sum(const GraphShare& graph) {
    for (std::size_t d = 0; d < graph.outline().dimensions; ++d) {
        if (!graph.outline().is_bottleneck(d) && graph.profile(d).arcs_by_bits[0] == 0) return true;
    }
    return false;
}

}  // namespace

Verdict validate(Owners& owners, const GraphShare& graph, std::span<const NodeId> sources, KeptLabels& labels) {
    if (!graph.hubs().empty()) throw std::invalid_argument("the validator needs a graph without hubs");
    if (!has_positive_sum(graph))
        throw std::invalid_argument("the validator needs a sum that is positive on every arc");
    std::uint32_t cost_bytes = 0;
    for (std::size_t i = 0; i < owners.per_rank(); ++i) cost_bytes = std::max(cost_bytes, labels.cost_bytes(i));
    Verdict verdict;
    with_unsigned_of(cost_bytes,
                     [&]<class Stored>(Stored) { verdict = examine<Stored>(owners, graph, sources, labels); });
    return verdict;
}

}  // namespace paretopath::kernels::one_to_all
