// The searches that call oneTBB themselves: a batch of the library, and bmt-parallel. Both must answer as one thread
// does, and the preset `tsan` runs them for races.
#include <tbb/global_control.h>

#include <set>
#include <thread>

#include "paretopath/typed.h"
#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

constexpr int kBatchThreads = 4;

class SeveralThreads : public testing::Test {
protected:
    using Fronts = std::vector<std::vector<std::vector<double>>>;

    SeveralThreads() {
        for (typed::NodeIndex node = 0; node < 12; ++node) queries.push_back({node, {63 - node, 32 + node, 20}});
    }

    static Fronts fronts_of(const std::vector<typed::Result>& results) {
        Fronts fronts;
        for (const typed::Result& result : results) {
            EXPECT_EQ(result.status, typed::Result::Status::complete);
            fronts.emplace_back();
            for (const typed::Route& path : result.paths) fronts.back().push_back(path.values);
        }
        return fronts;
    }

    Fronts on_one_thread(const ProblemOptions& problem) const {
        return fronts_of(typed::Search(grid, problem, {.threads = 1}).run_all(queries));
    }

    const tbb::global_control even_on_one_cpu{tbb::global_control::max_allowed_parallelism, kBatchThreads};
    const typed::Topology grid = typed::Topology::generate("grid", {.nodes = 64, .criteria = 3});
    const ParetoOptions three_sums{.criteria = {"c1", "c2", "c3"}};
    std::vector<typed::Endpoints> queries;
};

TEST_F(SeveralThreads, ShareABatchAndReportOneAtATime) {
    typed::Search search(grid, three_sums, {.threads = kBatchThreads});
    std::set<std::thread::id> threads;
    const auto on_progress = [&](const typed::ProgressReport& /*report*/) {
        threads.insert(std::this_thread::get_id());
        if (threads.size() == 1) std::this_thread::sleep_for(std::chrono::milliseconds(5));  // leaves others the CPU
    };
    const Fronts expected = on_one_thread(three_sums);
    // A second batch reuses the workspaces. On a busy machine one thread can finish many batches alone.
    const Clock::time_point start = Clock::now();
    for (int batch = 0; batch < 2 || (threads.size() == 1 && seconds_since(start) < 60); ++batch)
        ASSERT_EQ(fronts_of(search.run_all(queries, {.on_progress = on_progress})), expected);
    EXPECT_GT(threads.size(), 1U);
}

// These queries share what is built at first need: a contraction, and the networks that their limits leave.
TEST_F(SeveralThreads, ShareWhatTheFirstQueryBuilds) {
    for (std::size_t i = 0; i < queries.size(); ++i) {
        if (i % 3 > 0) queries[i].max = {{{"c3", Kind::max}, 1000 + i % 2}, {"c1", 100'000}};
        if (i % 4 == 0) queries[i].other_sources = {40};
    }
    ParetoOptions contracted{.criteria = {"c1", "c2"}};
    const Fronts expected = on_one_thread(contracted);
    contracted.contract = When::always;
    EXPECT_EQ(fronts_of(typed::Search(grid, contracted, {.threads = kBatchThreads}).run_all(queries)), expected);
}

TEST_F(SeveralThreads, ShareABatchOfAnyProblem) {
    for (typed::Endpoints& query : queries) query.targets.resize(1);
    for (const ProblemOptions& problem : std::vector<ProblemOptions>{RankedOptions{.criteria = {"c1"}, .k = 5},
                                                                     DisjointOptions{.criteria = {"c1"}, .k = 2}}) {
        EXPECT_EQ(fronts_of(typed::Search(grid, problem, {.threads = kBatchThreads}).run_all(queries)),
                  on_one_thread(problem));
    }
}

TEST_F(SeveralThreads, StopABatchWhoseCallbackThrows) {
    typed::Search search(grid, three_sums, {.threads = kBatchThreads});
    const auto on_progress = [](const typed::ProgressReport& report) {
        if (report.answered == 5) throw std::domain_error("enough");
    };
    EXPECT_THROW(search.run_all(queries, {.on_progress = on_progress}), std::domain_error);
    EXPECT_EQ(fronts_of(search.run_all(queries)), on_one_thread(three_sums));
}

TEST_F(SeveralThreads, GiveEachSideOfBmtParallelItsOwn) {
    const Fronts expected = on_one_thread(three_sums);
    for (const auto parallel : {SearchOptions::Parallel::search, SearchOptions::Parallel::queries}) {
        SearchOptions options{.algorithm = "bmt-parallel", .threads = kBatchThreads};
        options.parallel = parallel;
        EXPECT_EQ(fronts_of(typed::Search(grid, three_sums, options).run_all(queries)), expected);
    }
}

}  // namespace
}  // namespace paretopath::test
