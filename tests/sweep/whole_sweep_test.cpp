// A whole sweep in this process, so that the preset `tsan` sees all its threads: the workers, the loader, the journal's
// writer, the lock's heartbeat, and the merge.
#include "paretopath/results/file/hdf5.h"
#include "paretopath/sweep/sweep.h"
#include "tests/support/fixtures.h"

namespace paretopath::sweep {
namespace {

// Rows are saved as often as they can be, while the workers are writing more.
constexpr std::string_view kStudy = R"(
[run]
checkpoint_seconds = 0.01

[[case]]
name = "side-by-side"
generate = { model = "barabasi", nodes = 60 }
criteria = ["delay", "cost", "bandwidth"]
algorithms = ["auto", { name = "astar", contract = "always" }]
store = "paths"
stats = true
queries = { count = QUERIES, targets = 2 }

[[case]]
name = "one-at-a-time"
generate = { model = "grid", nodes = 36, criteria = 3 }
criteria = ["c1", "c2", "c3"]
algorithms = ["auto", "bmt-parallel"]
queries = { count = 6, targets = 3 }

[[case]]
name = "market"
problem = "plan"
generate = { model = "services", nodes = 20 }
requests = { streams = 4, count = 5 }
)";

class WholeSweep : public ::testing::Test {
protected:
    // Returns the digests of the first two cases.
    std::vector<std::uint64_t> run(std::string_view output, int threads, int queries, bool extend = false) const {
        std::string study(kStudy);
        study.replace(study.find("QUERIES"), 7, std::to_string(queries));
        const auto ignore = [](const auto& /*news*/) {};
        cluster::Communicator communicator;
        run_sweep(communicator, {scratch.write("study.toml", study), scratch / output, {}, threads, 0, false, extend},
                  {ignore, ignore, ignore});
        const auto file = results::Hdf5Group::open_file(scratch / output);
        std::vector<std::uint64_t> digests = file.counts("cases/side-by-side/auto/digest");
        std::ranges::copy(file.counts("cases/one-at-a-time/bmt-parallel/digest"), std::back_inserter(digests));
        return digests;
    }

    test::Scratch scratch;
};

TEST_F(WholeSweep, GivesTheRowsOfOneThreadOnFourAndWhenExtended) {
    const std::vector<std::uint64_t> expected = run("alone.h5", 1, 200);
    EXPECT_EQ(expected.size(), 206U);
    run("together.h5", 4, 100);
    EXPECT_EQ(run("together.h5", 4, 200, true), expected);
}

}  // namespace
}  // namespace paretopath::sweep
