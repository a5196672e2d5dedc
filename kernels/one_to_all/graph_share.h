// One rank's share of a graph: the arcs that leave the nodes of its owners.
//
// A node with very many arcs would keep its owner busy while the others wait. Every owner has a copy of such a hub, and
// those of its arcs that lead to the owner's own nodes. Arcs between two hubs are spread by a hash of both ends. With P
// places for each owner, hub h has the place P + h everywhere, and the address h past the last node's.
#pragma once

#include <array>
#include <optional>

#include "kernels/one_to_all/owners.h"
#include "kernels/one_to_all/partition.h"

namespace paretopath::kernels::one_to_all {

// What all ranks know of a graph before its arcs are dealt out.
struct GraphOutline {
    NodeId nodes = 0;               // at most Partition::kMostNodes
    std::uint32_t dimensions = 0;   // from 1 to 32
    std::uint32_t bottlenecks = 0;  // bit d is set if dimension d combines by max, and not by sum
    bool with_links = false;        // whether arcs bring the numbers of their links, which only paths need

    bool is_bottleneck(std::size_t dimension) const { return (bottlenecks >> dimension & 1) != 0; }
};

// Some arcs of a graph, with any ends. Costs lie below 2^63.
struct ArcBatch {
    // About so many arcs make a good batch.
    static constexpr std::size_t kUsualSize = 1 << 15;

    std::vector<NodeId> tails, heads;
    std::vector<std::uint32_t> links;  // empty unless the outline asks for them
    std::vector<Cost> costs;           // arc by arc
};

// Fills an empty batch with the next arcs that a local owner contributes, and returns whether there may be more. All
// owners of all ranks together give each arc once. A rank's owners call it at the same time.
using ArcSource = std::function<bool(std::size_t local_owner, ArcBatch& batch)>;

class GraphShare {
public:
    // The arcs of one owner, in compressed sparse rows by place.
    struct Part {
        std::vector<ArcId> first;
        std::vector<Address> heads;
        std::vector<std::uint32_t> links;
        std::vector<Cost> costs;
    };
    // The costs of the whole graph in one dimension.
    struct CostProfile {
        std::array<std::uint64_t, 64> arcs_by_bits{};  // entry b counts the arcs whose cost has b bits
    };

    static constexpr std::uint64_t kNoHubs = std::numeric_limits<std::uint64_t>::max();

    // Collective. Sends each arc to its owner, and leaves out self-loops. A node is a hub from `hub_arcs` arcs on; by
    // default that is chosen so that the copies stay a small part of a share.
    GraphShare(Owners& owners, const GraphOutline& outline, const ArcSource& source,
               std::optional<std::uint64_t> hub_arcs = {});

    const GraphOutline& outline() const { return outline_; }
    const Partition& partition() const { return partition_; }
    const Part& part(std::size_t local_owner) const { return parts_[local_owner]; }
    std::uint64_t arcs() const { return arcs_; }  // of the whole graph
    const CostProfile& profile(std::size_t dimension) const { return profiles_[dimension]; }
    std::size_t bytes() const;  // on this rank

    // The addresses that the hubs have as plain nodes, in rising order.
    std::span<const Address> hubs() const { return hubs_; }
    // The places of each owner, with those for the hubs.
    std::size_t places() const { return partition_.places() + hubs_.size(); }
    bool is_hub(Address address) const { return address >= partition_.addresses(); }
    // The address under which arcs lead to a node.
    Address address_of(NodeId node) const { return hub_or_same(partition_.address_of(node)); }
    // An owner's place for one of its own nodes or for a hub, and the reverse.
    Place place_of(std::size_t owner, Address address) const {
        return address - (is_hub(address) ? hub_offset() : partition_.first_address(owner));
    }
    Address address_at(std::size_t owner, Place place) const {
        return place + (place >= partition_.places() ? hub_offset() : partition_.first_address(owner));
    }

private:
    class Builder;

    Address hub_offset() const { return partition_.addresses() - partition_.places(); }
    Address hub_or_same(Address plain) const;

    GraphOutline outline_;
    Partition partition_;
    std::vector<Part> parts_;
    std::vector<Address> hubs_;
    std::vector<CostProfile> profiles_;
    std::uint64_t arcs_ = 0;
};

}  // namespace paretopath::kernels::one_to_all
