// The sieve and the relaxing of rows on every instruction set, against the same in whole numbers.
#include "kernels/dominance/zone_sieve.h"

#include <gtest/gtest.h>

#include <random>

namespace paretopath::kernels {
namespace {

constexpr std::size_t kColumns = 3;

// Whole numbers below 256 are exact as floats, and as codes.
std::vector<float> small_numbers(std::mt19937& random, std::size_t count, unsigned least, unsigned most) {
    std::vector<float> numbers(count);
    for (float& number : numbers) number = static_cast<float>(least + random() % (most - least + 1));
    return numbers;
}

float weighted_sum(const std::vector<float>& weights, const float* values, std::size_t lane) {
    float sum = 0;
    for (std::size_t d = 0; d < kColumns; ++d) sum += weights[d * weights.size() / kColumns + lane] * values[d];
    return sum;
}

TEST(ZoneSieve, PassesTheLabelsInReachWithTheLastZoneThatHasRoom) {
    constexpr std::size_t kLabels = 100;
    std::mt19937 random(1);
    std::array<int, 2> outcomes{};
    for (std::size_t round = 0; round < 18; ++round) {
        const std::size_t lanes = kMostLanes >> round % 3;
        const std::size_t zone_count = std::array<std::size_t, 6>{1, 8, 9, 64, 65, 600}[round / 3];
        const auto weights = small_numbers(random, kColumns * lanes, 1, 3);
        const auto rows = small_numbers(random, kLabels * lanes, 0, 4);
        const auto values = small_numbers(random, kLabels * kColumns, 0, 20);
        const auto corners = small_numbers(random, zone_count * kColumns, 0, 15);
        std::vector<SlackCode> zones(zone_count * lanes);
        for (std::size_t i = 0; i < zones.size(); ++i)
            zones[i / lanes * lanes + slack_index(i % lanes)] =
                slack_code(weighted_sum(weights, &corners[i / lanes * kColumns], i % lanes) + 4);
        ZoneSieve sieve{
            .lanes = lanes, .columns = {weights.data(), kColumns}, .slack_bound = slacks_in_first(5, slack_code(40))};
        sieve.index(zones, lanes - kColumns);
        for (std::size_t zone = 0; zone < zone_count; ++zone) {
            ASSERT_NE(std::search(sieve.layers[0], sieve.layers[0] + zones.size(), &zones[zone * lanes],
                                  &zones[zone * lanes] + lanes),
                      sieve.layers[0] + zones.size());
        }

        std::vector<Probe> probes;
        std::vector<std::pair<std::uint32_t, std::uint32_t>> expected;
        for (std::uint32_t label = 0; label < kLabels; ++label) {
            probes.push_back({&rows[label * lanes], static_cast<std::uint32_t>(random() % zone_count), label});
            const auto slack = [&](std::size_t lane) {
                return rows[label * lanes + lane] + weighted_sum(weights, &values[label * kColumns], lane);
            };
            const auto has_room = [&](std::size_t zone) {
                bool room = true;
                for (std::size_t lane = 0; lane < lanes; ++lane)
                    room &= slack_code(slack(lane)) <= sieve.layers[0][zone * lanes + slack_index(lane)];
                return room;
            };
            std::uint32_t end = probes.back().zone + 1;
            while (end > 0 && !has_room(end - 1)) --end;
            const bool passes = end > 0 && std::min({slack(0), slack(1), slack(2), slack(3), slack(4)}) < 40;
            if (passes) expected.emplace_back(label, end - 1);
            ++outcomes.at(passes ? 1 : 0);
        }
        for (const Isa& isa : supported_isas()) {
            std::vector<Probe> sifted = probes;
            sifted.resize(zone_scan(isa, lanes).sift(sieve, sifted, values.data(), kColumns));
            std::vector<std::pair<std::uint32_t, std::uint32_t>> passed(sifted.size());
            std::ranges::transform(sifted, passed.begin(),
                                   [](const Probe& probe) { return std::pair(probe.label, probe.zone); });
            std::ranges::sort(passed);
            ASSERT_EQ(passed, expected) << isa.name << ' ' << round;
        }
    }
    EXPECT_GT(std::min(outcomes[0], outcomes[1]), 200);
}

TEST(ZoneSieve, RowsAreRoundedDownButOnlyJust) {
    constexpr std::size_t kLanes = 16;
    constexpr std::uint32_t kArcs = 300;
    std::mt19937_64 random(2);
    std::mt19937 for_weights(3);
    const auto weights = small_numbers(for_weights, kColumns * kLanes, 0, 255);
    for (const Isa& isa : supported_isas()) {
        std::vector<float> rows((kArcs + 1) * kLanes, HUGE_VALF);
        std::fill_n(rows.begin(), kLanes, 0);
        std::vector<std::uint8_t> changed(kArcs + 1);
        std::array<std::uint64_t, kLanes> exact{};
        for (std::uint32_t tail = 1; tail <= kArcs; ++tail) {
            std::array<float, kColumns> values{};
            for (std::size_t d = 0; d < kColumns; ++d) {
                const std::uint64_t cost = random() >> (24 + random() % 40);
                values[d] = float_below(cost);
                for (std::size_t lane = 0; lane < kLanes; ++lane)
                    exact[lane] += cost * static_cast<std::uint64_t>(weights[d * kLanes + lane]);
            }
            for (const int falls : {1, 0}) {
                changed[tail] = 0;
                zone_scan(isa, kLanes)
                    .relax({weights.data(), kColumns}, rows.data(), tail - 1, {&tail, 1}, values.data(),
                           changed.data());
                ASSERT_EQ(changed[tail], falls) << isa.name;
            }
            for (std::size_t lane = 0; lane < kLanes; ++lane) {
                ASSERT_LE(static_cast<std::uint64_t>(std::ceil(rows[tail * kLanes + lane])), exact[lane]) << isa.name;
                ASSERT_GE(rows[tail * kLanes + lane], 0.9999 * static_cast<double>(exact[lane])) << isa.name;
            }
        }
    }
}

}  // namespace
}  // namespace paretopath::kernels
