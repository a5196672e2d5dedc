// The test of labels against zones, on a front that is an eighth of a sphere.
#include <cmath>
#include <numeric>

#include "drivers/bench/benchmarks.h"
#include "kernels/dominance/zone_sieve.h"
#include "paretopath/base/error.h"
#include "paretopath/base/random.h"

namespace paretopath::bench {
namespace {

constexpr std::size_t kLabelsToSift = 4096;

// Points at this distance from the corner opposite the origin, one after another.
std::vector<float> on_a_sphere(Random& random, std::size_t count, std::size_t criteria, double radius) {
    std::vector<float> points;
    std::vector<double> direction(criteria);
    for (; count > 0; --count) {
        for (double& part : direction) part = std::abs(random.normal());
        const double length = std::sqrt(std::inner_product(direction.begin(), direction.end(), direction.begin(), 0.0));
        for (const double part : direction) points.push_back(static_cast<float>(1 - radius * part / length));
    }
    return points;
}

// The zones' corners lie just behind the front. Labels on the front mostly pass, and labels behind the corners cannot.
void time_sifting(benchmark::State& state, const kernels::Isa& isa, std::size_t lanes, std::size_t criteria,
                  std::size_t zone_count, bool behind) {
    Random random(1, "sieve");
    const std::size_t blends = lanes - criteria;
    std::vector<float> weights(criteria * lanes);
    for (std::size_t d = 0; d < criteria; ++d) {
        std::generate_n(&weights[d * lanes], blends, [&] { return static_cast<float>(random.unit()); });
        weights[d * lanes + blends + d] = 1;
    }
    kernels::ZoneSieve sieve{
        .scan = kernels::zone_scan(isa, lanes), .lanes = lanes, .columns = {weights.data(), criteria}};
    sieve.slack_bound = kernels::slacks_in_first(blends, kernels::slack_code(HUGE_VALF));
    const std::vector<float> row(lanes);
    const std::vector<float> corners = on_a_sphere(random, zone_count, criteria, 0.8);
    std::vector<kernels::SlackCode> zones(zone_count * lanes);
    for (std::size_t zone = 0; zone < zone_count; ++zone)
        sieve.scan.weigh(sieve.columns, &corners[zone * criteria], row.data(), &zones[zone * lanes]);
    sieve.index(zones, blends);

    const std::vector<float> labels = on_a_sphere(random, kLabelsToSift, criteria, behind ? 0.78 : 1);
    std::vector<kernels::Probe> probes(kLabelsToSift);
    std::size_t passed = 0;
    for ([[maybe_unused]] auto _ : state) {
        std::ranges::fill(probes, kernels::Probe{row.data(), sieve.last_zone, 0});
        passed = sieve.scan.sift(sieve, probes, labels.data(), criteria);
    }
    if ((passed == 0) != behind) throw CheckFailed("a sieve gave the wrong answer");
    state.counters["labels_per_second"] = per_second(kLabelsToSift);
    state.counters["passed"] = static_cast<double>(passed) / kLabelsToSift;
}

}  // namespace

void register_sieves() {
    for (const kernels::Isa& isa : kernels::supported_isas()) {
        for (const auto& shape : {std::pair<std::size_t, std::size_t>{64, 3}, {16, 5}}) {
            for (const std::size_t zones : {64, 4096}) {
                for (const bool behind : {false, true}) {
                    add(fmt::format("sieve/isa:{}/lanes:{}/criteria:{}/zones:{}/labels:{}", isa.name, shape.first,
                                    shape.second, zones, behind ? "behind" : "ahead"),
                        [=, &isa](benchmark::State& state) {
                            time_sifting(state, isa, shape.first, shape.second, zones, behind);
                        });
                }
            }
        }
    }
}

}  // namespace paretopath::bench
