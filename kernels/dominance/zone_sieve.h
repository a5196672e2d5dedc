// The sieve of the strategy `zones`: many weighted sums of a label at once, one in each SIMD lane, and their test
// against the zones. src/paretopath/pareto/zones/zone_search.h has the method that it serves.
//
// A label's slack in a lane is w . f + row, where w are that lane's weights, and the row is its node's lower bound. A
// zone has a slack in each lane too, and a label can lead into the zone only if it has no more in any lane. So the test
// is a dominance check, and the zones are indexed by a tree of maxima. Slacks are compared by their codes, the upper
// halves of their floats, which order as the floats do unless both are negative. Codes make some slacks equal, and an
// equal slack passes.
#pragma once

#include <array>
#include <bit>
#include <span>
#include <vector>

#include "kernels/dominance/dominance.h"
#include "kernels/support/memory.h"

namespace paretopath::kernels {

inline constexpr std::size_t kMostLanes = 64;  // a sieve has this many, or a half or a quarter of that

// These turn a cost into a float that stays below it, or above it, through the rounding of a weighted sum.
inline constexpr float kRoundingMargin = 0x1p-18F;
inline float float_below(std::uint64_t cost) {
    return static_cast<float>(static_cast<std::int64_t>(cost)) * (1 - kRoundingMargin);
}
inline float float_above(std::uint64_t cost) {
    return static_cast<float>(static_cast<std::int64_t>(cost)) * (1 + kRoundingMargin);
}

using SlackCode = std::int16_t;
inline SlackCode slack_code(float slack) { return static_cast<SlackCode>(std::bit_cast<std::int32_t>(slack) >> 16); }

using Slacks = std::array<SlackCode, kMostLanes>;
// The place of a lane's code among Slacks. Lanes k and k + 8 are neighbours, as they come out of two vectors of floats.
inline std::size_t slack_index(std::size_t lane) { return lane / 16 * 16 + lane % 8 * 2 + lane / 8 % 2; }
// Returns this code in the first `count` lanes, and in the others a code that nothing is below.
Slacks slacks_in_first(std::size_t count, SlackCode code);

// The weights, as a column for each criterion that has its weight in every lane.
struct Columns {
    const float* weights = nullptr;
    std::size_t count = 0;
};

// A label, as the sieve sees it.
struct Probe {
    const float* row;     // of the label's node
    std::uint32_t zone;   // the label can lead into no later zone; sifting lowers this to the last that it can
    std::uint32_t label;  // for the caller
};

struct ZoneSieve;

// The kernels for one instruction set and one number of lanes.
struct ZoneScan {
    // Writes the codes of row + (the sum of each column times its value).
    void (*weigh)(Columns columns, const float* values, const float* row, SlackCode* slacks);
    // Whether the slack is below the bound in some lane.
    bool (*any_below)(const SlackCode* slacks, const SlackCode* bounds);
    // Moves the probes to the front that are within the slack bound and can lead into a zone, and returns their number.
    // A probe's values, one for each column, begin `stride` after those of the one before.
    std::size_t (*sift)(const ZoneSieve& sieve, std::span<Probe> probes, const float* values, std::size_t stride);
    // For each arc into `head`, lowers its tail's row to the head's row plus the arc's weighted values, rounded down
    // but not below the head's. Sets changed[tail] if a lane fell.
    void (*relax)(Columns columns, float* rows, std::uint32_t head, std::span<const std::uint32_t> tails,
                  const float* values, std::uint8_t* changed);
};

ZoneScan zone_scan(const Isa& isa, std::size_t lanes);

// What labels are tested against. Any number of threads may sift.
struct ZoneSieve {
    static constexpr std::size_t kFan = 8, kMostLayers = 10;

    ZoneScan scan{};
    std::size_t lanes = 0;
    Columns columns;
    const float* rows = nullptr;
    const std::uint32_t* row_numbers = nullptr;  // by node
    Slacks slack_bound{};                        // a label must be below this in some lane
    // The tree. Layer 0 has the zones, and entry i of any other has the maxima of the kFan entries from kFan * i on in
    // the layer below.
    std::array<const SlackCode*, kMostLayers> layers{};
    std::uint32_t height = 0, last_zone = 0;
    ZeroedArray<SlackCode> tree;

    const float* row_of(std::uint32_t node) const { return rows + row_numbers[node] * lanes; }
    // Builds the tree over these zones, of which there must be at least one, with no negative slack. It groups them by
    // the lanes from `first_plain` on, which should each weigh one criterion alone.
    void index(std::span<const SlackCode> zones, std::size_t first_plain);
};

}  // namespace paretopath::kernels
