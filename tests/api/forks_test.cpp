// The library beside fork(). Each test runs in a process of its own, which starts with one thread.
#include <gmock/gmock.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <functional>
#include <iterator>

#include "paretopath/base/system/parallel_loop.h"
#include "paretopath/typed.h"

namespace paretopath::test {
namespace {

std::ptrdiff_t running_threads() { return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {}); }

// It has enough links for ranking a bottleneck to be shared among threads.
typed::Topology topology_for_threads() { return typed::Topology::generate("barabasi", {.nodes = 30'000}); }

typed::Search search_on(const typed::Topology& topology, int threads) {
    return {topology, ParetoOptions{.criteria = {"delay", "bandwidth"}}, {.threads = threads}};
}

std::vector<std::vector<double>> values_of_a_batch(typed::Search& search) {
    const std::vector<typed::Endpoints> queries{{5, {29'000}}, {7, {28'000}}, {9, {27'000}}};
    std::vector<std::vector<double>> values;
    for (const typed::Result& result : search.run_all(queries)) {
        for (const typed::Route& route : result.paths) values.push_back(route.values);
    }
    return values;
}

bool holds_in_a_child(const std::function<bool()>& check) {
    const pid_t child = fork();
    if (child == 0) {
        alarm(60);  // so that waiting for a lost thread fails the test
        _exit(check() ? 0 : 1);
    }
    int status = -1;
    return waitpid(child, &status, 0) == child && status == 0;
}

void expect_in_a_fresh_process(const std::function<bool()>& check) {
    GTEST_FLAG_SET(death_test_style, "threadsafe");
    setenv("OMP_NUM_THREADS", "2", 1);  // NOLINT(concurrency-mt-unsafe): for the new process, even on one CPU
    EXPECT_EXIT(_exit(check() ? 0 : 1), testing::ExitedWithCode(0), "");
}

TEST(Threads, ASearchWithOneStartsNoOther) {
    expect_in_a_fresh_process([] {
        const typed::Topology topology = [] {
            const LoopThreads only_this(1);  // making a topology follows OpenMP's count, and a search does not
            return topology_for_threads();
        }();
        const std::ptrdiff_t before = running_threads();
        typed::Search search = search_on(topology, 1);
        const bool found = !values_of_a_batch(search).empty();
        // Explaining this takes another model.
        const auto none = search.run({.source = 5, .targets = {6}, .min = {{"bandwidth", 1e9}}});
        return before == 1 && found && none.status == typed::Result::Status::no_path && running_threads() == 1;
    });
}

TEST(Threads, SearchesWorkInAForkedChild) {
    expect_in_a_fresh_process([] {
        const typed::Topology topology = topology_for_threads();
        typed::Search inherited = search_on(topology, 2);
        const auto expected = values_of_a_batch(inherited);
        return running_threads() > 1 && holds_in_a_child([&] {
                   typed::Search alone = search_on(topology, 1);
                   typed::Search together = search_on(topology, 2);
                   return values_of_a_batch(alone) == expected && values_of_a_batch(together) == expected &&
                          values_of_a_batch(inherited) == expected;
               });
    });
}

}  // namespace
}  // namespace paretopath::test
