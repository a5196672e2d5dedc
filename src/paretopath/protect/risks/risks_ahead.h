// For each arc, the risks that a path cannot escape once it has taken the arc.
//
// Method     ahead(a) = risks(a) united with the intersection of ahead(b) over the arcs b that can follow a. An arc
//            that turns straight back cannot follow, since no simple path takes it; so along a chain of nodes, all the
//            chain's risks lie ahead. The sets start full, and shrink from the target backward until nothing changes.
// Invariant  In the end, every simple path that takes arc a and goes on to the target has all risks of ahead(a).
// Cost       A set of bits for each arc. An arc's predecessors are visited again whenever its set shrinks.
#pragma once

#include "paretopath/protect/instance.h"

namespace paretopath::protect {

// One word of a set of risks, with a bit for each risk.
using RiskBits = std::uint64_t;

// The number of set bits. It is written out because the portable build has no instruction for std::popcount, and would
// call a function.
inline std::uint32_t count_of(RiskBits bits) {
    bits -= bits >> 1 & 0x5555555555555555;
    bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
    return static_cast<std::uint32_t>(((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56);
}

class RisksAhead {
public:
    explicit RisksAhead(const PairInstance& instance)
        : instance_(instance), words_(instance.risks().count() / 64 + 1) {}

    // Computes the sets for the instance's present query. It stops short if the instance's budget runs out.
    void find();

    std::size_t words() const { return words_; }
    // The set ahead(arc), which has words() words.
    const RiskBits* of(ArcId arc) const { return &sets_[arc * words_]; }
    // Whether the target can be reached after this arc without ever turning straight back.
    bool leads_on(ArcId arc) const { return leads_on_[arc]; }
    std::size_t bytes() const { return instance_.network().arc_count() * words_ * sizeof(RiskBits); }

private:
    // Intersects the arc's set with the risks of one continuation: the arc's own, and `beyond`. Returns whether that
    // changed anything.
    bool narrow(ArcId arc, const RiskBits* beyond);

    const PairInstance& instance_;
    std::size_t words_;
    std::vector<RiskBits> sets_, way_;
    std::vector<bool> leads_on_;
};

}  // namespace paretopath::protect
