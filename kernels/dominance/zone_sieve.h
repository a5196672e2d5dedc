// Many weighted sums of the criteria at once, a lane for each, and the test of a label against the zones.
//
// A label's slack in a lane is its weighted cost plus a row's entry. A zone has a slack in each lane too, and a label
// can lead into it only if it has no more in any. So the test is a dominance check, and zones are indexed by a tree of
// maxima. Slacks are compared by their codes, the upper halves of their floats, which order as the floats do unless
// both are negative. Codes make some slacks equal, and an equal slack passes.
#pragma once

#include <array>
#include <bit>
#include <span>
#include <vector>

#include "kernels/dominance/dominance.h"
#include "kernels/support/memory.h"

namespace paretopath::kernels {

inline constexpr std::size_t kMostLanes = 64;  // or a half, or a quarter of that

// A cost as a float that stays below it, or above it, through the rounding of a weighted sum.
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
// Lanes k and k + 8 are neighbours, as they come out of two vectors of floats.
inline std::size_t slack_index(std::size_t lane) { return lane / 16 * 16 + lane % 8 * 2 + lane / 8 % 2; }
// This code in the first `count` lanes, and in the others one that nothing is below.
Slacks slacks_in_first(std::size_t count, SlackCode code);

// For each criterion, its weight in every lane.
struct Columns {
    const float* weights = nullptr;
    std::size_t count = 0;
};

// A label, as the sieve sees it.
struct Probe {
    const float* row;
    std::uint32_t zone;   // it can lead into no later one; sifting moves this to the last that it can
    std::uint32_t label;  // for the caller
};

struct ZoneSieve;

struct ZoneScan {
    // The row plus each column times its value.
    void (*weigh)(Columns columns, const float* values, const float* row, SlackCode* slacks);
    bool (*any_below)(const SlackCode* slacks, const SlackCode* bounds);
    // Moves the probes to the front that are within reach and can lead into a zone, and returns their number. Each has
    // a value for each column, `stride` after those of the one before.
    std::size_t (*sift)(const ZoneSieve& sieve, std::span<Probe> probes, const float* values, std::size_t stride);
    // For each arc into `head`, lowers its tail's row to the head's plus the arc's weighted values, rounded down but
    // not below the head's. Sets changed[tail] if a lane fell.
    void (*relax)(Columns columns, float* rows, std::uint32_t head, std::span<const std::uint32_t> tails,
                  const float* values, std::uint8_t* changed);
};

ZoneScan zone_scan(const Isa& isa, std::size_t lanes);

// What labels are tested against. Any number of threads may sift.
struct ZoneSieve {
    static constexpr std::size_t kFan = 8, kMostLevels = 10;

    ZoneScan scan{};
    std::size_t lanes = 0;
    Columns columns;
    const float* rows = nullptr;
    const std::uint32_t* row_numbers = nullptr;  // by node
    Slacks reach{};                              // a label must be below this in some lane
    // Level 0 has the zones, and entry i of any other the maxima of the kFan entries from kFan * i on, one level down.
    std::array<const SlackCode*, kMostLevels> levels{};
    std::uint32_t height = 0, last_zone = 0;
    ZeroedArray<SlackCode> tree;

    const float* row_of(std::uint32_t node) const { return rows + row_numbers[node] * lanes; }
    // At least one zone, with no slack negative. The tree groups them by the lanes from `first_plain` on, which
    // should have one column each.
    void index(std::span<const SlackCode> zones, std::size_t first_plain);
};

}  // namespace paretopath::kernels
