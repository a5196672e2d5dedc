#include "kernels/dominance/risk_sets.h"

#include <gtest/gtest.h>

#include <bit>
#include <random>

namespace paretopath::kernels {
namespace {

using RiskSet = std::vector<RiskWord>;

// Each further draw halves the density.
RiskSet random_risks(std::mt19937& random, std::size_t words, int draws) {
    RiskSet set(words, ~RiskWord{0});
    for (RiskWord& word : set) {
        for (int i = 0; i < draws; ++i) word &= static_cast<RiskWord>(random());
    }
    return set;
}

std::uint32_t risks_in_common(const RiskSet& a, const RiskSet& b) {
    std::uint32_t count = 0;
    for (std::size_t w = 0; w < a.size(); ++w) count += static_cast<std::uint32_t>(std::popcount(a[w] & b[w]));
    return count;
}

TEST(RiskSets, EveryInstructionSetAgreesWithPlainLoops) {
    for (const Isa& isa : supported_isas()) {
        const RiskScan scan = risk_scan(isa);
        std::mt19937 random(1);
        std::size_t subsets = 0;
        for (const std::size_t words : {1, 2, 5, 17}) {
            RiskSets sets;
            std::vector<RiskSet> plain;
            for (int size = 1; size <= 70; ++size) {
                plain.push_back(random_risks(random, words, 2));
                sets.push_back(plain.back().data(), words);
                for (int round = 0; round < 8; ++round) {
                    // A superset of a stored set, in every other round but for one word.
                    RiskSet query = random_risks(random, words, 2);
                    const RiskSet& inside = plain[random() % plain.size()];
                    for (std::size_t w = 0; w < words; ++w) query[w] |= inside[w];
                    if (round % 2 == 1) query[random() % words] &= static_cast<RiskWord>(random());
                    const auto limit = static_cast<std::uint32_t>(random() % (4 * words));
                    bool subset = false;
                    std::size_t first = plain.size();
                    for (std::size_t i = plain.size(); i-- > 0;) {
                        subset |= risks_in_common(plain[i], query) == risks_in_common(plain[i], plain[i]);
                        first = risks_in_common(plain[i], query) < limit ? i : first;
                    }
                    subsets += subset ? 1 : 0;
                    ASSERT_EQ(sets.any_subset(scan, query.data(), words), subset) << isa.name;
                    ASSERT_EQ(std::min(sets.first_sharing_fewer(scan, query.data(), words, limit), plain.size()), first)
                        << isa.name;
                }
            }
        }
        EXPECT_LT(subsets, 4U * 70 * 8 * 3 / 4);
    }
}

TEST(RiskSets, EachInstructionSetHasItsOwnCode) {
    const auto isas = supported_isas();
    for (std::size_t i = 1; i < isas.size(); ++i)
        EXPECT_NE(risk_scan(isas[i - 1]).any_subset, risk_scan(isas[i]).any_subset) << isas[i - 1].name;
}

}  // namespace
}  // namespace paretopath::kernels
