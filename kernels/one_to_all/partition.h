// Which owner has a node, and where it keeps it.
//
// The nodes are dealt out in rounds of one for each owner, and each round starts at an owner that is a hash of its
// number. So shares are equal, no pattern in the numbering burdens one owner, and no table is needed. A node's round is
// its place with its owner, and its address is owner * places() + place.
#pragma once

#include <algorithm>
#include <cstdint>

#include "kernels/backward_search/forward_star.h"

namespace paretopath::kernels::one_to_all {

using Address = std::uint32_t;
using Place = std::uint32_t;

// Mixes the bits of a word, as the last step of SplitMix64 does.
inline std::uint64_t mix(std::uint64_t word) {
    word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9;
    word = (word ^ word >> 27) * 0x94D049BB133111EB;
    return word ^ word >> 31;
}

// Divides 32-bit numbers by a fixed one with two multiplications (Lemire, Kaser and Kurz 2019).
class Divisor {
public:
    explicit Divisor(std::uint64_t divisor = 1) : inverse_(~std::uint64_t{0} / divisor) {}

    // With M = floor((2^64 - 1) / d), the quotient is floor((n + 1) M / 2^64), which also holds for d = 1.
    std::uint32_t quotient(std::uint32_t number) const {
        __extension__ using Wide = unsigned __int128;
        return static_cast<std::uint32_t>(static_cast<Wide>(inverse_) * (std::uint64_t{number} + 1) >> 64);
    }

private:
    std::uint64_t inverse_;
};

class Partition {
public:
    // Addresses have 32 bits, and those of hubs come after the nodes'.
    static constexpr std::uint64_t kMostNodes = std::uint64_t{3} << 30;

    Partition() = default;
    Partition(NodeId nodes, std::size_t owners)
        : nodes_(nodes),
          owners_(static_cast<std::uint32_t>(owners)),
          places_(static_cast<Place>(std::max<std::size_t>(1, (nodes + owners - 1) / owners))),
          by_owners_(owners),
          by_places_(places_) {}

    NodeId nodes() const { return nodes_; }
    std::size_t owners() const { return owners_; }
    // The places of each owner. The last may be empty, and node_at() then gives a number from nodes() on.
    Place places() const { return places_; }
    Address addresses() const { return owners_ * places_; }

    Address first_address(std::size_t owner) const { return static_cast<Address>(owner * places_); }
    std::size_t owner_at(Address address) const { return by_places_.quotient(address); }
    Address address_of(NodeId node) const {
        const Place place = by_owners_.quotient(node);
        const std::uint32_t owner = node - place * owners_ + first_owner(place);
        return (owner < owners_ ? owner : owner - owners_) * places_ + place;
    }
    NodeId node_at(std::size_t owner, Place place) const {
        const std::uint32_t turn = static_cast<std::uint32_t>(owner) + owners_ - first_owner(place);
        return place * owners_ + (turn < owners_ ? turn : turn - owners_);
    }

private:
    std::uint32_t first_owner(Place place) const {
        return static_cast<std::uint32_t>(std::uint64_t{place * 0x9E3779B1U} * owners_ >> 32);
    }

    NodeId nodes_ = 0;
    std::uint32_t owners_ = 1;
    Place places_ = 1;
    Divisor by_owners_, by_places_;
};

}  // namespace paretopath::kernels::one_to_all
