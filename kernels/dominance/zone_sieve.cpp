#include "kernels/dominance/zone_sieve.h"

#include <algorithm>
#include <bit>

#include "kernels/dominance/targets.h"
#include "kernels/support/kd_order.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/dominance/zone_sieve.cpp"
#include <hwy/foreach_target.h>  // compiles this file again for each target
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace paretopath::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Takes off more than rounding the product and the sum that follows can add.
constexpr float kRoundDown = 1 - 0x1p-22F;

constexpr std::uint32_t kNoZone = 0xFFFFFFFF;

// The operations on one label or arc, a lane at a time.
template <std::size_t Lanes>
struct ScalarOps {
    static constexpr std::size_t kLanes = Lanes;

    static float weighted(Columns columns, const float* values, std::size_t lane, float sum) {
        for (std::size_t d = 0; d < columns.count; ++d) sum += columns.weights[d * Lanes + lane] * values[d];
        return sum;
    }

    static void weigh(Columns columns, const float* values, const float* row, SlackCode* slacks) {
        for (std::size_t lane = 0; lane < Lanes; ++lane)
            slacks[slack_index(lane)] = slack_code(weighted(columns, values, lane, row[lane]));
    }

    static bool any_below(const SlackCode* slacks, const SlackCode* bounds) {
        return !std::equal(slacks, slacks + Lanes, bounds, std::greater_equal{});
    }

    static bool lower(Columns columns, const float* values, const float* head, float* tail) {
        bool fell = false;
        for (std::size_t lane = 0; lane < Lanes; ++lane) {
            const float offer = std::max(head[lane], head[lane] * kRoundDown + weighted(columns, values, lane, 0));
            fell |= offer < tail[lane];
            tail[lane] = std::min(tail[lane], offer);
        }
        return fell;
    }
};

#if HWY_TARGET == HWY_SCALAR
template <std::size_t Lanes>
using VectorOps = ScalarOps<Lanes>;
#else
template <std::size_t Lanes>
struct VectorOps {
    using Floats = hn::CappedTag<float, 8>;
    using Pairs = hn::Repartition<SlackCode, Floats>;
    using Codes = hn::CappedTag<SlackCode, Lanes>;
    static constexpr std::size_t kLanes = Lanes, kStep = hn::MaxLanes(Floats{}), kVectors = Lanes / kStep;
    using Sums = hn::Vec<Floats>[kVectors];  // NOLINT(*-c-arrays): std::array would drop the vectors' attributes

    static HWY_INLINE void add_weighted(Columns columns, const float* values, Sums& sums) {
        for (std::size_t d = 0; d < columns.count; ++d) {
            const auto value = hn::Set(Floats{}, values[d]);
            HWY_UNROLL(16)
            for (std::size_t v = 0; v < kVectors; ++v)
                sums[v] = hn::MulAdd(hn::LoadU(Floats{}, columns.weights + d * Lanes + v * kStep), value, sums[v]);
        }
    }

    static HWY_INLINE void weigh(Columns columns, const float* values, const float* row, SlackCode* slacks) {
        Sums sums;
        HWY_UNROLL(16)
        for (std::size_t v = 0; v < kVectors; ++v) sums[v] = hn::LoadU(Floats{}, row + v * kStep);
        add_weighted(columns, values, sums);
        HWY_UNROLL(16)
        for (std::size_t lane = 0; lane < Lanes; lane += kStep) {
            if (lane % 16 >= 8) continue;
            const auto even = hn::ShiftRight<16>(hn::BitCast(hn::RebindToUnsigned<Floats>{}, sums[lane / kStep]));
            const auto odd = hn::BitCast(Pairs{}, sums[(lane + 8) / kStep]);
            hn::StoreU(hn::OddEven(odd, hn::BitCast(Pairs{}, even)), Pairs{}, slacks + slack_index(lane));
        }
    }

    static HWY_INLINE bool any_below(const SlackCode* slacks, const SlackCode* bounds) {
        auto below = hn::Lt(hn::LoadU(Codes{}, slacks), hn::LoadU(Codes{}, bounds));
        HWY_UNROLL(8)
        for (std::size_t i = hn::MaxLanes(Codes{}); i < Lanes; i += hn::MaxLanes(Codes{}))
            below = hn::Or(below, hn::Lt(hn::LoadU(Codes{}, slacks + i), hn::LoadU(Codes{}, bounds + i)));
        return !hn::AllFalse(Codes{}, below);
    }

    static HWY_INLINE bool lower(Columns columns, const float* values, const float* head, float* tail) {
        Sums sums;
        HWY_UNROLL(16)
        for (std::size_t v = 0; v < kVectors; ++v) sums[v] = hn::Zero(Floats{});
        add_weighted(columns, values, sums);
        auto fell = hn::Lt(hn::Zero(Floats{}), hn::Zero(Floats{}));
        HWY_UNROLL(16)
        for (std::size_t v = 0; v < kVectors; ++v) {
            const auto from = hn::LoadU(Floats{}, head + v * kStep);
            const auto known = hn::LoadU(Floats{}, tail + v * kStep);
            const auto offer = hn::Max(from, hn::MulAdd(from, hn::Set(Floats{}, kRoundDown), sums[v]));
            fell = hn::Or(fell, hn::Lt(offer, known));
            hn::StoreU(hn::Min(offer, known), Floats{}, tail + v * kStep);
        }
        return !hn::AllFalse(Floats{}, fell);
    }
};
#endif

// Returns the last zone below `end` that has room for the label, or kNoZone. It goes depth first, and tests an entry's
// children without a branch.
template <class Ops>
HWY_INLINE std::uint32_t find_zone(const ZoneSieve& sieve, const SlackCode* label, std::uint32_t end) {
    constexpr std::size_t kFan = ZoneSieve::kFan;
    struct Entry {
        std::uint32_t height, number;
    };
    std::array<Entry, kFan * ZoneSieve::kMostLayers> pending;  // NOLINT(*-member-init): a stack, on the hot path
    std::size_t count = 0;
    for (Entry entry{sieve.height, 0}; entry.height > 0; entry = pending[--count]) {
        const std::uint32_t height = entry.height - 1;
        const std::uint32_t first = entry.number * kFan;
        const SlackCode* const children = sieve.layers[height] + first * Ops::kLanes;
        std::uint32_t fit = 0;
        HWY_UNROLL(8)
        for (std::size_t child = 0; child < kFan; ++child)
            fit |= (Ops::any_below(children + child * Ops::kLanes, label) ? 0U : 1U) << child;
        const std::uint32_t allowed = (end + (1U << 3 * height) - 1) >> 3 * height;
        fit &= (1U << std::min<std::uint32_t>(allowed - first, kFan)) - 1;
        if (height == 0 && fit != 0) return first + static_cast<std::uint32_t>(std::bit_width(fit)) - 1;
        HWY_UNROLL(8)
        for (std::uint32_t child = 0; child < kFan; ++child) {
            pending[count] = {height, first + child};
            count += fit >> child & 1;
        }
        if (count == 0) break;
    }
    return kNoZone;
}

// Most labels fit the zone that their parent did, but which ones cannot be predicted. So a first pass sorts them out
// without a branch, and only the misfits search the tree.
template <class Ops>
std::size_t sift(const ZoneSieve& sieve, std::span<Probe> probes, const float* values, std::size_t stride) {
    constexpr std::size_t kAtOnce = 32;
    const Columns columns = sieve.columns;
    const SlackCode* const zones = sieve.layers[0];
    alignas(64) std::array<std::array<SlackCode, Ops::kLanes>, kAtOnce> slacks;  // NOLINT(*-member-init): scratch
    std::array<Probe, kAtOnce> misfits;                                          // NOLINT(*-member-init): the same
    std::size_t passed = 0;
    for (std::size_t next = 0; next < probes.size();) {
        std::size_t count = 0;
        for (const std::size_t end = std::min(next + kAtOnce, probes.size()); next < end; ++next) {
            const Probe probe = probes[next];
            SlackCode* const label = slacks[count].data();
            Ops::weigh(columns, values + next * stride, probe.row, label);
            const auto in_bound = static_cast<std::size_t>(Ops::any_below(label, sieve.slack_bound.data()));
            const auto misses = static_cast<std::size_t>(Ops::any_below(zones + probe.zone * Ops::kLanes, label));
            probes[passed] = misfits[count] = probe;
            passed += in_bound & ~misses;
            count += in_bound & misses;
        }
        for (std::size_t i = 0; i < count; ++i) {
            const std::uint32_t zone = find_zone<Ops>(sieve, slacks[i].data(), misfits[i].zone);
            probes[passed] = {misfits[i].row, zone, misfits[i].label};
            passed += zone != kNoZone ? 1 : 0;
        }
    }
    return passed;
}

template <class Ops>
void relax(Columns columns, float* rows, std::uint32_t head, std::span<const std::uint32_t> tails, const float* values,
           std::uint8_t* changed) {
    for (const std::uint32_t tail : tails) {
        changed[tail] |= Ops::lower(columns, values, rows + head * Ops::kLanes, rows + tail * Ops::kLanes) ? 1 : 0;
        values += columns.count;
    }
}

template <template <std::size_t> class Ops, std::size_t Lanes = kMostLanes>
ZoneScan scan_with(std::size_t lanes) {
    if constexpr (Lanes > kMostLanes / 4) {
        if (lanes < Lanes) return scan_with<Ops, Lanes / 2>(lanes);
    }
    return {Ops<Lanes>::weigh, Ops<Lanes>::any_below, sift<Ops<Lanes>>, relax<Ops<Lanes>>};
}

ZoneScan zone_functions(std::size_t lanes) { return scan_with<VectorOps>(lanes); }

}  // namespace paretopath::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace paretopath::kernels {

constexpr SlackCode kLowestCode = std::numeric_limits<SlackCode>::min();

Slacks slacks_in_first(std::size_t count, SlackCode code) {
    Slacks slacks{};
    for (std::size_t lane = 0; lane < kMostLanes; ++lane) slacks[slack_index(lane)] = lane < count ? code : kLowestCode;
    return slacks;
}

ZoneScan zone_scan(const Isa& isa, std::size_t lanes) {
    for (const auto& target : PARETOPATH_TARGETS_OF(zone_functions)) {
        if (target.name == isa.name && target.functions != nullptr) return target.functions(lanes);
    }
    return HWY_STATIC_DISPATCH(scan_with)<HWY_STATIC_DISPATCH(ScalarOps)>(lanes);
}

void ZoneSieve::index(std::span<const SlackCode> zones, std::size_t first_plain) {
    const std::size_t count = zones.size() / lanes;
    last_zone = static_cast<std::uint32_t>(count - 1);
    const auto padded = [](std::size_t entries) { return (entries + kFan - 1) / kFan * kFan; };
    const std::size_t room = (count + count / (kFan - 1) + 2 * kFan * kMostLayers) * lanes;
    tree.reserve(room);
    std::fill_n(tree.data(), room, kLowestCode);
    const auto value = [&](std::uint32_t zone, std::size_t d) {
        return static_cast<std::uint32_t>(zones[zone * lanes + slack_index(first_plain + d)]);
    };
    SlackCode* layer = tree.data();
    for (const std::uint32_t zone : kd_order(count, columns.count, kFan, value))
        layer = std::copy_n(&zones[zone * lanes], lanes, layer);
    layer = tree.data();
    layers[0] = layer;
    height = 1;
    for (std::size_t entries = padded(count); entries > kFan; entries = padded(entries / kFan)) {
        const SlackCode* const children = layer;
        layer += entries * lanes;
        layers[height] = layer;
        ++height;
        for (std::size_t child = 0; child < entries; ++child) {
            SlackCode* const parent = layer + child / kFan * lanes;
            std::transform(parent, parent + lanes, children + child * lanes, parent, std::ranges::max);
        }
    }
}

}  // namespace paretopath::kernels
#endif
