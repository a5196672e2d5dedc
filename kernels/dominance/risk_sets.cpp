#include "kernels/dominance/risk_sets.h"

#include <bit>

#include "kernels/dominance/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/dominance/risk_sets.cpp"
#include <hwy/foreach_target.h>  // compiles this file again for each target
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace paretopath::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

bool any_subset(const RiskWord* HWY_RESTRICT blocks, std::size_t count, std::size_t words,
                const RiskWord* HWY_RESTRICT query) {
    const hn::CappedTag<RiskWord, kBlockLabels> tag;
    const auto first_word = hn::Set(tag, query[0]);
    for (; count > 0; --count, blocks += words * kBlockLabels) {
        for (std::size_t i = 0; i < kBlockLabels; i += hn::Lanes(tag)) {
            auto outside = hn::AndNot(first_word, hn::LoadU(tag, blocks + i));
            for (std::size_t w = 1; !hn::AllFalse(tag, hn::Eq(outside, hn::Zero(tag))); ++w) {
                if (w == words) return true;
                const auto stored = hn::LoadU(tag, blocks + w * kBlockLabels + i);
                outside = hn::Or(outside, hn::AndNot(hn::Set(tag, query[w]), stored));
            }
        }
    }
    return false;
}

std::size_t first_sharing_fewer(const RiskWord* HWY_RESTRICT blocks, std::size_t count, std::size_t words,
                                const RiskWord* HWY_RESTRICT query, std::uint32_t limit) {
    const hn::CappedTag<RiskWord, kBlockLabels> tag;
    for (std::size_t set = 0; set < count * kBlockLabels; set += hn::Lanes(tag)) {
        auto shared = hn::Zero(tag);
        for (std::size_t w = 0; w < words; ++w) {
            const auto stored = hn::LoadU(tag, blocks + lane_index(set, w, words));
            shared = hn::Add(shared, hn::PopulationCount(hn::And(stored, hn::Set(tag, query[w]))));
        }
        const std::intptr_t lane = hn::FindFirstTrue(tag, hn::Lt(shared, hn::Set(tag, limit)));
        if (lane >= 0) return set + static_cast<std::size_t>(lane);
    }
    return count * kBlockLabels;
}

RiskScan risk_functions() { return {any_subset, first_sharing_fewer}; }

}  // namespace paretopath::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace paretopath::kernels {
namespace {

bool scalar_any_subset(const RiskWord* blocks, std::size_t count, std::size_t words, const RiskWord* query) {
    for (std::size_t set = 0; set < count * kBlockLabels; ++set) {
        std::size_t w = 0;
        while (w < words && (blocks[lane_index(set, w, words)] & ~query[w]) == 0) ++w;
        if (w == words) return true;
    }
    return false;
}

std::size_t scalar_first_sharing_fewer(const RiskWord* blocks, std::size_t count, std::size_t words,
                                       const RiskWord* query, std::uint32_t limit) {
    std::size_t set = 0;
    for (; set < count * kBlockLabels; ++set) {
        std::uint32_t shared = 0;
        for (std::size_t w = 0; w < words && shared < limit; ++w)
            shared += static_cast<std::uint32_t>(std::popcount(blocks[lane_index(set, w, words)] & query[w]));
        if (shared < limit) break;
    }
    return set;
}

}  // namespace

RiskScan risk_scan(const Isa& isa) {
    for (const auto& target : PARETOPATH_TARGETS_OF(risk_functions)) {
        if (target.name == isa.name && target.functions != nullptr) return target.functions();
    }
    return {scalar_any_subset, scalar_first_sharing_fewer};
}

}  // namespace paretopath::kernels
#endif
