#include <bit>
#include <cmath>
#include <random>

#include "paretopath/base/options/values.h"
#include "paretopath/base/random.h"
#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

TEST(Decimals, ParseExactlyOrNotAtAll) {
    EXPECT_EQ(parse_decimal("1.25E+1")->scaled(3), 12'500);
    EXPECT_EQ(parse_decimal(".5")->scaled(0, Rounding::down), 0);
    EXPECT_EQ(parse_decimal(".5")->scaled(0, Rounding::nearest), 1);
    EXPECT_EQ(parse_decimal("9223372036854775807")->scaled(0), INT64_MAX);
    EXPECT_EQ(parse_decimal("1e19")->scaled(0), std::nullopt);
    for (const char* text : {"", ".", "1e", "1.2.3", "0x10", "inf", "1 2", "--1"})
        EXPECT_FALSE(parse_decimal(text)) << text;
    EXPECT_EQ(format_decimal(12'500, 3), "12.5");
    EXPECT_EQ(format_decimal(-7, 3), "-0.007");
}

TEST(Decimals, ADoubleOfAnyMagnitudeComesBackUnchanged) {
    std::mt19937_64 random(1);
    for (int i = 0; i < 20'000; ++i) {
        const auto any = std::bit_cast<double>(random() % std::bit_cast<std::uint64_t>(HUGE_VAL));
        for (const double number : {any, std::ldexp(static_cast<double>(random() >> 11), -53)})
            ASSERT_EQ(Decimal(number).approximate(), number);
    }
}

TEST(Decimals, CompareByValue) {
    const std::vector<Decimal> rising{{-1, 30}, -1, 0, {1, -400}, {29, -2}, {3, -1}, INT64_MAX, {1, 19}, HUGE_VAL};
    for (std::size_t i = 0; i < rising.size(); ++i) {
        for (std::size_t j = 0; j < rising.size(); ++j) EXPECT_TRUE(compare(rising[i], rising[j]) == (i <=> j));
    }
    EXPECT_TRUE(std::is_eq(compare({300, -3}, {3, -1})));
    EXPECT_EQ(significant_digits({10'200, -7}), 3);
}

TEST(Decimals, NineteenDecimalsRoundToTheNearestWholeNumber) {
    EXPECT_EQ(parse_decimal("0.5000000000000000001")->scaled(0), 1);
    EXPECT_EQ(parse_decimal("0.4999999999999999999")->scaled(0), 0);
}

TEST(Decimals, InfinityIsAnUpperBoundAndNothingElse) {
    const Decimal infinity(HUGE_VAL);
    EXPECT_EQ(infinity.text(), "inf");
    EXPECT_EQ(infinity.approximate(), HUGE_VAL);
    EXPECT_NO_THROW(a_bound(true).check("max", infinity));
    EXPECT_THROW(a_bound(false).check("min", infinity), InputError);
    EXPECT_THROW(an_amount().check("bandwidth", infinity), InputError);
}

TEST(PortableFunctions, AgreeWithTheStandardLibrary) {
    for (int step = -100; step <= 100; ++step) {
        const double x = 0.37 * step;
        EXPECT_NEAR(portable_exp(x) / std::exp(x), 1, 1e-13);
        EXPECT_NEAR(portable_log(std::exp(x)), x, 1e-13);
    }
}

// Stored checksums, digests and every generated graph rest on it. The value is from xxHash's own test vectors.
TEST(Hash, IsXxh3) { EXPECT_EQ(hash_text(""), 0x2D06800538D394C2); }

TEST(AvailableMemory, IsTheLeastThatMachineAndCgroupsLeave) {
    const Scratch root;
    std::filesystem::create_directories(root / "proc/self");
    std::filesystem::create_directories(root / "sys/fs/cgroup/job/step");
    root.write("proc/meminfo", "MemTotal: 8000000 kB\nMemAvailable: 4000000 kB\n");
    EXPECT_EQ(available_memory(root / ""), std::size_t{4'000'000} * 1024);
    EXPECT_EQ(total_memory(root / ""), std::size_t{8'000'000} * 1024);
    root.write("proc/self/cgroup", "0::/job/step\n");
    root.write("sys/fs/cgroup/job/step/memory.max", "max\n");
    root.write("sys/fs/cgroup/job/memory.max", "1000000\n");
    root.write("sys/fs/cgroup/job/memory.stat", "anon 300000\nfile 500000\n");
    EXPECT_EQ(available_memory(root / ""), 700'000);
    root.write("sys/fs/cgroup/job/memory.high", "800000\n");
    EXPECT_EQ(available_memory(root / ""), 500'000);
    EXPECT_EQ(total_memory(root / ""), 800'000);
}

TEST(Machine, NamesTheModelOfItsCpu) {
    const Scratch root;
    std::filesystem::create_directories(root / "proc");
    EXPECT_EQ(cpu_model(root / ""), "unknown");
    root.write("proc/cpuinfo", "cpu family\t: 26\nmodel name\t: AMD EPYC\nmodel\t\t: 2\nstepping\t: 1\n");
    EXPECT_EQ(cpu_model(root / ""), "family 26, model 2, stepping 1");
    root.write("proc/cpuinfo", "CPU implementer\t: 0x41\nCPU variant\t: 0x1\nCPU part\t: 0xd40\n");
    EXPECT_EQ(cpu_model(root / ""), "implementer 0x41, part 0xd40");
}

}  // namespace
}  // namespace paretopath::test
