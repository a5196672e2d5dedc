#include "kernels/one_to_all/graph_share.h"

#include <bit>
#include <numeric>
#include <stdexcept>

#include "kernels/one_to_all/mail.h"
#include "kernels/support/memory.h"

namespace paretopath::kernels::one_to_all {
namespace {

// An arc on its way to an owner. Its costs follow it.
struct SentArc {
    Address to, tail, head;
    std::uint32_t link;
};

constexpr std::uint64_t kMoreToCome = 1;  // a flag of the tally
constexpr std::size_t kHistogramBins = std::tuple_size_v<decltype(GraphShare::CostProfile::arcs_by_bits)>;

// A hub has at least so many times the mean number of arcs, and at least one in so many of an owner's arcs.
constexpr std::uint64_t kTimesTheMean = 8, kPartsOfAShare = 256;
// An owner has at least so many nodes of its own for each copy of a hub.
constexpr std::uint64_t kNodesForEachHub = 32;

}  // namespace

class GraphShare::Builder {
public:
    Builder(GraphShare& share, Owners& owners)
        : share_(share),
          owners_(owners),
          partition_(share.partition_),
          dimensions_(share.outline_.dimensions),
          arc_bytes_(sizeof(SentArc) + dimensions_ * sizeof(Cost)),
          mail_(owners, partition_, arc_bytes_),
          received_(owners.per_rank()) {}

    void send_to_tails(const ArcSource& source) {
        std::vector<ArcBatch> batches(owners_.per_rank());
        std::vector<char> has_more(owners_.per_rank(), 1);
        const Mail::Step step = [&](std::size_t owner, const Inbox& inbox, Outbox& outbox) {
            receive(owner, inbox);
            if (has_more[owner] == 0) return;
            ArcBatch& batch = batches[owner];
            for (auto* column : {&batch.tails, &batch.heads, &batch.links}) column->clear();
            batch.costs.clear();
            has_more[owner] = source(owner, batch) ? 1 : 0;
            post(batch, outbox);
            outbox.tally().flags = kMoreToCome;
        };
        for (Tally tally{.flags = kMoreToCome}; tally.flags != 0;) {
            tally = mail_.superstep(partition_.nodes(), step);
            share_.arcs_ += tally.total;
        }
    }

    void choose_hubs(std::optional<std::uint64_t> hub_arcs) {
        if (hub_arcs.value_or(owners_.count() == 1 ? kNoHubs : 0) == kNoHubs) return;
        std::vector<std::vector<ArcId>> degrees(owners_.per_rank());
        owners_.for_each(work(), [&](std::size_t owner) {
            degrees[owner].resize(partition_.places());
            for_each_arc(owner, [&](const SentArc& arc) { ++degrees[owner][arc.tail - first_address(owner)]; });
        });
        const std::uint64_t fewest = hub_arcs ? *hub_arcs : fewest_arcs_of_a_hub(degrees);
        Owners::Words hubs;
        for (std::size_t owner = 0; owner < degrees.size(); ++owner) {
            for (Place place = 0; place < partition_.places(); ++place) {
                if (degrees[owner][place] >= fewest) hubs.push_back(first_address(owner) + place);
            }
        }
        hubs = owners_.all_reduce(hubs, [](Owners::Words& into, std::span<const std::uint64_t> other) {
            into.insert(into.end(), other.begin(), other.end());
        });
        std::ranges::sort(hubs);
        share_.hubs_.assign(hubs.begin(), hubs.end());
    }

    // Gives the hubs their addresses in all arcs, and sends the arcs that leave a hub to their new owners.
    void spread_arcs_of_hubs() {
        if (share_.hubs_.empty()) return;
        mail_.superstep(work(), [&](std::size_t owner, const Inbox& /*inbox*/, Outbox& outbox) {
            Parcel& arcs = received_[owner];
            std::size_t kept = 0;
            for_each_arc(owner, [&](SentArc& arc) {
                arc.tail = share_.hub_or_same(arc.tail);
                arc.head = share_.hub_or_same(arc.head);
                if (share_.is_hub(arc.tail)) {
                    const std::uint64_t hash = mix(std::uint64_t{arc.tail} << 32 | arc.head);
                    arc.to = share_.is_hub(arc.head) ? partition_.first_address(hash % owners_.count()) : arc.head;
                    std::memcpy(outbox.to(arc.to).extend(arc_bytes_), &arc, arc_bytes_);
                } else {
                    std::memmove(arcs.data() + kept, &arc, arc_bytes_);
                    kept += arc_bytes_;
                }
            });
            arcs.truncate(kept);
        });
        mail_.superstep(work(), [&](std::size_t owner, const Inbox& inbox, Outbox&) { receive(owner, inbox); });
    }

    void build_parts() {
        share_.parts_.resize(owners_.per_rank());
        std::vector<Owners::Words> histograms(owners_.per_rank());
        owners_.for_each(work(), [&](std::size_t owner) {
            build_part(owner);
            received_[owner] = {};
            histograms[owner] = histogram_of(share_.parts_[owner].costs);
        });
        Owners::Words all(dimensions_ * kHistogramBins);
        for (const Owners::Words& one : histograms) std::ranges::transform(all, one, all.begin(), std::plus{});
        all = owners_.sum(all);
        share_.profiles_.resize(dimensions_);
        for (std::size_t d = 0; d < dimensions_; ++d)
            std::copy_n(&all[d * kHistogramBins], kHistogramBins, share_.profiles_[d].arcs_by_bits.begin());
    }

private:
    std::size_t work() const { return share_.arcs_ / owners_.transport().ranks(); }
    Address first_address(std::size_t local_owner) const {
        return partition_.first_address(owners_.first() + local_owner);
    }

    template <class Visit>
    void for_each_arc(std::size_t owner, const Visit& visit) {
        const Parcel& arcs = received_[owner];
        for (std::size_t at = 0; at < arcs.size(); at += arc_bytes_)
            visit(*reinterpret_cast<SentArc*>(arcs.data() + at));
    }

    void post(const ArcBatch& batch, Outbox& outbox) const {
        for (std::size_t i = 0; i < batch.tails.size(); ++i) {
            if (batch.tails[i] == batch.heads[i]) continue;
            const Address tail = partition_.address_of(batch.tails[i]);
            const std::uint32_t link = share_.outline_.with_links ? batch.links[i] : 0;
            Parcel& parcel = outbox.to(tail);
            parcel.push(SentArc{tail, tail, partition_.address_of(batch.heads[i]), link});
            for (std::size_t d = 0; d < dimensions_; ++d) parcel.push(batch.costs[i * dimensions_ + d]);
        }
    }

    void receive(std::size_t owner, const Inbox& inbox) {
        for (const Bytes arcs : inbox.addressed) received_[owner].append(arcs);
        if (received_[owner].size() / arc_bytes_ >= std::numeric_limits<ArcId>::max())
            throw std::length_error("one thread would hold 2^32 arcs or more; use more ranks or threads");
    }

    // Every owner inserts each label of a hub, so a hub needs an arc for each owner to pay. The bar is a power of two,
    // and rises until the copies are few beside an owner's own nodes.
    std::uint64_t fewest_arcs_of_a_hub(const std::vector<std::vector<ArcId>>& degrees) {
        Owners::Words nodes_by_bits(kHistogramBins);
        for (const std::vector<ArcId>& of_owner : degrees) {
            for (const ArcId degree : of_owner) ++nodes_by_bits[std::bit_width(degree)];
        }
        nodes_by_bits = owners_.sum(nodes_by_bits);
        const std::uint64_t owners = owners_.count();
        const std::uint64_t mean = share_.arcs_ / partition_.addresses() + 1;
        std::uint64_t fewest =
            std::bit_ceil(std::max({owners, kTimesTheMean * mean, share_.arcs_ / owners / kPartsOfAShare}));
        const auto nodes_from = [&](std::uint64_t degree) {
            return std::reduce(nodes_by_bits.begin() + std::bit_width(degree), nodes_by_bits.end());
        };
        while (nodes_from(fewest) > partition_.places() / kNodesForEachHub) fewest *= 2;
        return fewest;
    }

    // Sorts the owner's arcs by their tails, by counting.
    void build_part(std::size_t owner) {
        Part& part = share_.parts_[owner];
        const auto place_of = [&](const SentArc& arc) { return share_.place_of(owners_.first() + owner, arc.tail); };
        // Entry p + 1 is first the start of place p, and then its next free arc, so it ends as the start of p + 1.
        part.first.assign(share_.places() + 2, 0);
        for_each_arc(owner, [&](const SentArc& arc) { ++part.first[place_of(arc) + 2]; });
        std::partial_sum(part.first.begin(), part.first.end(), part.first.begin());
        const std::size_t count = part.first.back();
        part.first.pop_back();
        part.heads = vector_on_huge_pages<Address>(count);
        part.links = vector_on_huge_pages<std::uint32_t>(share_.outline_.with_links ? count : 0);
        part.costs = vector_on_huge_pages<Cost>(count * dimensions_);
        for_each_arc(owner, [&](const SentArc& arc) {
            const std::size_t at = part.first[place_of(arc) + 1]++;
            part.heads[at] = arc.head;
            if (share_.outline_.with_links) part.links[at] = arc.link;
            const auto* const costs = reinterpret_cast<const Cost*>(&arc + 1);
            for (std::size_t d = 0; d < dimensions_; ++d) part.costs[at * dimensions_ + d] = costs[d];
        });
    }

    Owners::Words histogram_of(const std::vector<Cost>& costs) const {
        Owners::Words histogram(dimensions_ * kHistogramBins);
        for (std::size_t first = 0; first < costs.size(); first += dimensions_) {
            for (std::size_t d = 0; d < dimensions_; ++d) {
                const std::size_t bits = std::bit_width(costs[first + d]);
                if (bits >= kHistogramBins) throw std::overflow_error("an arc costs 2^63 or more");
                ++histogram[d * kHistogramBins + bits];
            }
        }
        return histogram;
    }

    GraphShare& share_;
    Owners& owners_;
    const Partition& partition_;
    std::size_t dimensions_, arc_bytes_;
    Mail mail_;
    std::vector<Parcel> received_;  // each owner's arcs, in no order
};

GraphShare::GraphShare(Owners& owners, const GraphOutline& outline, const ArcSource& source,
                       std::optional<std::uint64_t> hub_arcs)
    : outline_(outline), partition_(outline.nodes, owners.count()) {
    if (outline.nodes > Partition::kMostNodes) throw std::length_error("the graph has more than 3 * 2^30 nodes");
    Builder builder(*this, owners);
    builder.send_to_tails(source);
    builder.choose_hubs(hub_arcs);
    builder.spread_arcs_of_hubs();
    builder.build_parts();
}

std::size_t GraphShare::bytes() const {
    std::size_t bytes = 0;
    for (const Part& part : parts_) {
        bytes += std::span(part.first).size_bytes() + std::span(part.heads).size_bytes() +
                 std::span(part.links).size_bytes() + std::span(part.costs).size_bytes();
    }
    return bytes;
}

Address GraphShare::hub_or_same(Address plain) const {
    const auto found = std::ranges::lower_bound(hubs_, plain);
    if (found == hubs_.end() || *found != plain) return plain;
    return partition_.addresses() + static_cast<Address>(found - hubs_.begin());
}

}  // namespace paretopath::kernels::one_to_all
