// The verdict on a result, with a benchmark of one link.
#include "paretopath/sweep/sweep.h"

#include "paretopath/base/storage/hash.h"
#include "tests/support/fixtures.h"

namespace paretopath::sweep {
namespace {

BenchmarkVerdict verdict_with_reference(std::string_view front, std::string_view keys = "") {
    const test::Scratch scratch;
    const std::string study =
        fmt::format("[[case]]\nname = 'w'\ngraph = '{}'\ncriteria = ['cost']\nqueries = {{ all_pairs = true }}\n{}",
                    scratch.write("g.csv", "source,target,cost\na,b,7\n").string(), keys);
    const std::string references = fmt::format("w 0 1 {:016x}\n", hash_text(front));
    const BenchmarkClass benchmark{"tiny", study, references};
    cluster::Communicator communicator;
    const auto ignore = [](const auto&) {};
    run_sweep(communicator, {.output = scratch / "out.h5", .threads = 1, .benchmark = &benchmark},
              {ignore, ignore, ignore});
    EXPECT_EQ(results::Hdf5Group::open_file(scratch / "out.h5").group("cases/w").real("reference_paths"), 2);
    return read_verdict(scratch / "out.h5");
}

TEST(Benchmark, IsValidOnlyIfEveryAnswerIsCompleteAndTheReferencesAreMet) {
    EXPECT_TRUE(verdict_with_reference("7\n").valid);
    const BenchmarkVerdict wrong = verdict_with_reference("8\n");
    EXPECT_FALSE(wrong.valid);
    EXPECT_THAT(wrong.text, ::testing::HasSubstr("the front of query 0 is not the reference's"));
    EXPECT_THAT(verdict_with_reference("7\n", "epsilon = 0.1\nreference = false").text,
                ::testing::HasSubstr(": invalid"));
}

}  // namespace
}  // namespace paretopath::sweep
