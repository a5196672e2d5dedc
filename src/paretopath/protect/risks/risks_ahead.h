// For each arc, the risks that a path cannot escape once it has taken the arc: its own, and those on every way on.
#pragma once

#include "paretopath/protect/instance.h"

namespace paretopath::protect {

// A set of risks as bits.
using RiskBits = std::uint64_t;

// Inline, since the portable build has no instruction for it and would call a function.
inline std::uint32_t count_of(RiskBits bits) {
    bits -= bits >> 1 & 0x5555555555555555;
    bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
    return static_cast<std::uint32_t>(((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56);
}

class RisksAhead {
public:
    explicit RisksAhead(const PairInstance& instance)
        : instance_(instance), words_(instance.risks().count() / 64 + 1) {}

    // It stops short if the instance's budget runs out.
    void find();

    std::size_t words() const { return words_; }
    const RiskBits* of(ArcId arc) const { return &sets_[arc * words_]; }
    // False if every way on turns straight back.
    bool leads_on(ArcId arc) const { return leads_on_[arc]; }
    std::size_t bytes() const { return instance_.network().arc_count() * words_ * sizeof(RiskBits); }

private:
    bool narrow(ArcId arc, const RiskBits* beyond);

    const PairInstance& instance_;
    std::size_t words_;
    std::vector<RiskBits> sets_, way_;
    std::vector<bool> leads_on_;
};

}  // namespace paretopath::protect
