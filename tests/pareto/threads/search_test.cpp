// The whole parallel search on plain threads, for ThreadSanitizer, and on shuffled schedules. The fronts are compared
// with those of ParetoBFS, which shares no search code with it.
#include <gmock/gmock.h>

#include "paretopath/pareto/algorithms.h"
#include "paretopath/pareto/variants/variants.h"
#include "paretopath/search/path_reader.h"
#include "paretopath/tasks/task_graph.h"
#include "tests/support/pools.h"

namespace paretopath::test {
namespace {

using Strategy = ParetoOptions::Strategy;
using Fronts = ParetoOptions::Fronts;

// A directed grid in which every fifth node has a link to anywhere, so that arcs also jump across strips.
Model tangled_grid(NodeId side, const std::vector<Measure>& criteria, std::uint64_t seed, std::int64_t most = 30) {
    Random random(seed, "grid");
    std::vector<NodeId> tails;
    std::vector<NodeId> heads;
    std::array<std::vector<std::int64_t>, 5> values;
    const auto link = [&](NodeId tail, NodeId head, std::int64_t length) {
        tails.push_back(tail);
        heads.push_back(head);
        for (auto& column : values) column.push_back(length * random.between(length - 1 == 0 ? 0 : most / 3, most));
    };
    for (NodeId node = 0; node < side * side; ++node) {
        for (const NodeId next : {node % side + 1 < side ? node + 1 : node, node + side}) {
            if (next >= side * side) continue;
            link(node, next, 1);
            link(next, node, 1);
        }
        if (node % 5 == 0) link(node, static_cast<NodeId>(random.below(std::uint64_t{side} * side)), side);
    }
    Graph graph;
    graph.nodes.count = side * side;
    graph.directed = true;
    graph.tail = std::move(tails);
    graph.head = std::move(heads);
    for (std::size_t c = 0; c < values.size(); ++c)
        graph.columns.push_back({.name = "c" + std::to_string(c + 1), .values = std::move(values[c])});
    Requirements wanted(graph, criteria, {});
    return {std::move(graph), std::move(wanted)};
}

struct Search {
    const Model& model;
    ParetoOptions options;
    ResourceLimits resource_limits;
    std::string stopped_by;

    Answer on(TaskPool& pool, const Query& query, FactoryFor<ParetoOptions> make = pareto::make_astar) {
        return with(*pareto::make_variant(make, model, options, {.pool = &pool}), query);
    }
    Answer with(Solver& solver, const Query& query) {
        Budget budget(resource_limits);
        Answer answer;
        solver.solve(query, budget, answer);
        build_paths(answer, budget);
        stopped_by = budget.reason();
        return answer;
    }
    // Each path must cost what it says.
    std::vector<Costs> costs(const Query& query, const Answer& answer) const {
        std::vector<Costs> all;
        for (const Path& path : answer.paths) all.push_back(model.path_along(query.source, path.links).costs);
        return all;
    }
    std::vector<Costs> expected(const Query& query) const {
        Search plain{model, {.fronts = options.fronts == Fronts::merged ? Fronts::merged : Fronts::per_target}};
        Query asked = query;
        for (NodeId node = 0; query.targets.empty() && node < model.network.node_count; ++node)
            asked.targets.push_back(node);
        return costs(query, plain.on(TaskPool::one_thread(), asked, pareto::baselines::make_pareto_bfs));
    }
};

struct Case {
    const char* name;
    NodeId side;
    std::vector<Measure> criteria;
    ParetoOptions options;
    std::int64_t most = 30;
};

void PrintTo(const Case& test, std::ostream* out) { *out << test.name; }

class InParallel : public testing::TestWithParam<Case> {};

TEST_P(InParallel, FindsTheFrontOfParetoBfs) {
    const auto& [name, side, criteria, options, most] = GetParam();
    for (const int threads : {2, 5, 16}) {
        const Model model = tangled_grid(side, criteria, threads, most);
        Search search{model, options};
        Query query{0, {side * side - 1}};
        if (threads == 5 || options.fronts == Fronts::per_target) query.targets = {side * side - side, side * side - 2};
        if (options.fronts == Fronts::to_all) query.targets.clear();
        const std::vector<Costs> expected = search.expected(query);
        PlainThreadPool plain(threads, 16);
        TaskGraph tasks;
        Strand strand(threads == 5 ? &tasks : nullptr);
        EXPECT_EQ(search.costs(query, search.on(plain, query)), expected) << threads;
        const Strand unrecorded(nullptr);
        ShuffledPool shuffled(4 * threads, threads);
        const Answer answer = search.on(shuffled, query);
        EXPECT_EQ(search.costs(query, answer), expected) << threads;
        EXPECT_GT(answer.work.search_threads, 1);
    }
}

INSTANTIATE_TEST_SUITE_P(
    Astar, InParallel,
    testing::Values(Case{"Forward", 9, {"c1", "c2", "c3"}, {.strategy = Strategy::forward}},
                    Case{"FiveSums", 5, {"c1", "c2", "c3", "c4", "c5"}, {.strategy = Strategy::forward}},
                    Case{"WideLabels", 9, {"c1", "c2"}, {.strategy = Strategy::forward}, 3'000'000'000'000},
                    Case{"Zones", 9, {"c1", "c2", "c3"}, {.strategy = Strategy::zones}},
                    Case{"OnTheCore", 9, {"c1", "c2", "c3"}, {.strategy = Strategy::zones, .contract = When::always}},
                    Case{"Bands", 9, {"c1", "c2", {"c3", Kind::max}}, {.strategy = Strategy::bands}},
                    Case{"Halves", 9, {"c1", "c2", {"c3", Kind::max}}, {.strategy = Strategy::halves}},
                    Case{"PerTarget", 9, {"c1", "c2"}, {.fronts = Fronts::per_target, .contract = When::always}},
                    Case{"ToAll", 6, {"c1", "c2"}, {.fronts = Fronts::to_all}}),
    [](const auto& test) { return test.param.name; });

class StoppingInParallel : public testing::Test {
protected:
    const Model model = tangled_grid(10, {"c1", "c2", "c3"}, 1);
    const Query query{0, {99}};
    Search search{model, {.strategy = Strategy::forward}};
    const std::vector<Costs> front = search.expected(query);
};

// The step of that number fails to allocate, or is the last before the search is interrupted.
class Saboteur final : public PlainThreadPool, Pipeline {
public:
    Saboteur(int fatal_step, std::atomic<bool>* interrupt)
        : PlainThreadPool(4, 16), steps_left(fatal_step), interrupt_(interrupt) {}

    std::atomic<int> steps_left;

private:
    std::size_t run(Pipeline& pipeline, std::size_t workers) override {
        inner_ = &pipeline;
        return PlainThreadPool::run(*this, workers);
    }
    bool over() const override { return inner_->over(); }
    std::optional<std::size_t> claim(std::size_t worker) override { return inner_->claim(worker); }
    void step(std::size_t part, std::size_t worker) override { inner_->step(part, worker); }
    void publish(std::size_t part, std::size_t worker) override {
        if (--steps_left == 0) interrupt_ != nullptr ? interrupt_->store(true) : throw std::bad_alloc();
        inner_->publish(part, worker);
    }
    std::vector<StepId> needed_by(StepId step) const override { return inner_->needed_by(step); }

    Pipeline* inner_ = nullptr;
    std::atomic<bool>* interrupt_;
};

TEST_F(StoppingInParallel, AFailedAllocationLeavesPartOfTheFrontAndASolverThatWorks) {
    for (const int step : {1, 30, 200}) {
        Saboteur pool(step, nullptr);
        const auto solver = pareto::make_astar(model, search.options, {.pool = &pool});
        EXPECT_TRUE(std::ranges::includes(front, search.costs(query, search.with(*solver, query))));
        EXPECT_EQ(search.stopped_by, "out of memory") << step;
        EXPECT_EQ(search.costs(query, search.with(*solver, query)), front);
    }
}

TEST_F(StoppingInParallel, AnInterruptionLeavesPartOfTheFront) {
    for (const int step : {1, 30}) {
        std::atomic<bool> interrupt = false;
        search.resource_limits.cancelled = &interrupt;
        Saboteur pool(step, &interrupt);
        const std::vector<Costs> part = search.costs(query, search.on(pool, query));
        EXPECT_EQ(search.stopped_by, "interrupted");
        EXPECT_TRUE(std::ranges::includes(front, part));
        EXPECT_LT(part.size(), front.size());
    }
}

TEST_F(StoppingInParallel, LimitsOfTimeAndMemoryLeavePartOfTheFront) {
    PlainThreadPool pool(4, 16);
    for (const Strategy strategy : {Strategy::forward, Strategy::zones, Strategy::halves}) {
        search.options.strategy = strategy;
        search.resource_limits = {.seconds = 2e-4};
        EXPECT_TRUE(std::ranges::includes(front, search.costs(query, search.on(pool, query))));
        EXPECT_THAT(search.stopped_by, testing::HasSubstr("time limit"));
        // The limit rises until the search finishes. On the way it must prove some of the front, and nothing else.
        std::size_t proved = 0;
        for (search.resource_limits = {.bytes = 100'000};;
             search.resource_limits.bytes += search.resource_limits.bytes / 8) {
            const std::vector<Costs> part = search.costs(query, search.on(pool, query));
            if (search.stopped_by.empty() || proved > 0) break;
            EXPECT_THAT(search.stopped_by, testing::HasSubstr("memory limit"));
            EXPECT_TRUE(std::ranges::includes(front, part));
            proved = part.size();
        }
        EXPECT_GT(proved, 0);
    }
}

TEST_F(StoppingInParallel, TheQueriesOfABatchShareAPoolAndAContraction) {
    PlainThreadPool pool(4, 16);
    std::array<std::vector<Costs>, 3> found;
    TaskPool::PendingTasks batch(pool, found.size());
    std::vector<std::jthread> threads;
    threads.reserve(found.size());
    for (std::vector<Costs>& costs : found) {
        threads.emplace_back([&] {
            Search own{model, {.strategy = Strategy::zones, .contract = When::always}};
            costs = own.costs(query, own.on(pool, query));
            batch.end_one();
        });
    }
    threads.clear();
    EXPECT_THAT(found, testing::Each(front));
}

}  // namespace
}  // namespace paretopath::test
