#include <cmath>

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
    root.write("proc/self/cgroup", "0::/job/step\n");
    root.write("sys/fs/cgroup/job/step/memory.max", "max\n");
    root.write("sys/fs/cgroup/job/memory.max", "1000000\n");
    root.write("sys/fs/cgroup/job/memory.stat", "anon 300000\nfile 500000\n");
    EXPECT_EQ(available_memory(root / ""), 700'000);
    root.write("sys/fs/cgroup/job/memory.high", "800000\n");
    EXPECT_EQ(available_memory(root / ""), 500'000);
}

}  // namespace
}  // namespace paretopath::test
