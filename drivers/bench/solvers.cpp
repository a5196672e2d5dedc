// Every algorithm of a problem on the same queries. Exact ones must agree, or the run fails.
#include "drivers/bench/benchmarks.h"
#include "kernels/backward_search/dijkstra.h"
#include "paretopath/base/random.h"
#include "paretopath/base/text.h"
#include "paretopath/io/query_file.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/runner.h"
#include "paretopath/solve/threads.h"

namespace paretopath::bench {
namespace {

constexpr solve::Algorithm kBoostPeer{"boost", "Boost.Graph's r_c_shortest_paths", solve::Algorithm::exact,
                                      make_boost_peer};

std::vector<Query> queries_for(const SolverCase& workload, const Request& request, const Graph& graph) {
    const Options& options = workload.options;
    std::vector<Query> queries;
    if (options.has("queries")) {
        if (options.has("count") || options.has("targets")) fail("--queries excludes --count and --targets");
        const io::Source source = io::open_source(options.text("queries"));
        if (!io::query_limits_in(source).empty())
            fail("{}: here queries cannot have limits of their own; a study takes them", source.name);
        const NodeFinder finder(graph);
        io::QueryReader reader(source, graph, finder);
        for (Query query; reader.next(query); queries.push_back(query))
            solve::check_query(*workload.problem, request, query, reader.where());
        return queries;
    }
    const auto targets = static_cast<NodeId>(
        options.count("targets", 0, graph.nodes.count - 1, solve::searches_to_all(request) ? 0 : 1));
    Random random(1, "queries");
    for (std::uint64_t left = options.count("count", 1, 10'000'000, 10); left > 0; --left) {
        const std::vector<NodeId> nodes = random.distinct(targets + 1, graph.nodes.count);
        queries.push_back({nodes[0], {nodes.begin() + 1, nodes.end()}});
        solve::check_query(*workload.problem, request, queries.back(), "--targets");
    }
    return queries;
}

// Shared by the benchmarks of one workload.
class Contest {
public:
    explicit Contest(SolverCase workload) : workload_(std::move(workload)) {}

    void time(benchmark::State& state, const solve::Algorithm& algorithm) {
        prepare();
        const solve::ThreadBudget threads(
            request_.search.threads.value_or(algorithm.uses(solve::Algorithm::all_threads) ? usable_cpus() : 1));
        std::unique_ptr<solve::Runner> runner;
        try {
            runner = std::make_unique<solve::Runner>(*workload_.problem, algorithm, *model_, request_, threads.count());
        } catch (const InputError& refusal) {
            if (algorithm.name == workload_.problem->algorithms[0].name) throw;
            return state.SkipWithError(refusal.what());
        }
        std::map<std::string, double> totals;
        for ([[maybe_unused]] auto _ : state) {
            model_->contraction->reset();  // each run pays for its own preprocessing
            double seconds = 0;
            for (std::size_t i = 0; i < queries_.size(); ++i) {
                const Answer answer = runner->solve(queries_[i]);
                seconds += answer.seconds;
                totals["paths"] += static_cast<double>(answer.path_count() + answer.pairs.size());
                totals["labels"] += static_cast<double>(answer.work.labels_expanded);
                totals["unfinished"] += answer.status == Status::partial || answer.status == Status::unknown ? 1 : 0;
                if (answer.status == Status::complete || answer.status == Status::no_path)
                    cross_check(i, algorithm, answer);
            }
            state.SetIterationTime(seconds);  // without the cross-check, and without explaining a `no_path`
        }
        for (const auto& [name, total] : totals) state.counters[name] = {total, benchmark::Counter::kAvgIterations};
        state.counters["queries_per_second"] = per_second(queries_.size());
    }

    // A yardstick: one search of the whole graph from each source, by the first criterion.
    void time_dijkstra(benchmark::State& state) {
        prepare();
        const Adjacency& arcs = model_->network.forward;
        kernels::Dijkstra search;
        for ([[maybe_unused]] auto _ : state) {
            const auto start = Clock::now();
            for (const Query& query : queries_) {
                search.start(model_->network.node_count, {&query.source, 1});
                search.advance(
                    arcs.arrays(), [&](Cost distance, ArcId arc) { return distance + arcs.cost(arc)[0]; },
                    [] { return false; });
            }
            state.SetIterationTime(seconds_since(start));
        }
        state.counters["queries_per_second"] = per_second(queries_.size());
    }

private:
    void prepare() {
        if (model_) return;
        request_ = workload_.problem->read(workload_.options);
        model_ = std::make_unique<Model>(solve::build_model(*workload_.problem, workload_.graph(), request_));
        queries_ = queries_for(workload_, request_, model_->graph);
        digests_.resize(queries_.size());
    }
    void cross_check(std::size_t query, const solve::Algorithm& algorithm, const Answer& answer) {
        const std::uint64_t found = digest(*model_, answer);
        if (digests_[query].value_or(found) != found) {
            throw CheckFailed(fmt::format("{}: {} disagrees with an earlier answer to query {}", workload_.name,
                                          algorithm.name, query));
        }
        digests_[query] = found;
    }

    SolverCase workload_;
    Request request_;
    std::unique_ptr<Model> model_;
    std::vector<Query> queries_;
    std::vector<std::optional<std::uint64_t>> digests_;
};

}  // namespace

std::span<const OptionSpec> workload_options() {
    static constexpr auto kSpecs = std::to_array<OptionSpec>({
        {"queries", OptionSpec::single, "FILE", "the queries (default: random ones)"},
        {"count", OptionSpec::single, "N", "how many random queries (default 10)"},
        {"targets", OptionSpec::single, "N", "targets of each (default 1)"},
        {"threads", OptionSpec::single, "N", "threads for each query (default 1, but all for bmt-parallel)"},
    });
    return kSpecs;
}

void register_solvers(const SolverCase& workload) {
    const auto contest = std::make_shared<Contest>(workload);
    std::vector<solve::Algorithm> algorithms = workload.problem->algorithms;
    if (workload.problem->name == "pareto" || workload.problem->name == "constrained") algorithms.push_back(kBoostPeer);
    const auto enter = [&](std::string_view name, const auto& run) {
        add(fmt::format("solve/problem:{}/graph:{}/algorithm:{}", workload.problem->name, printable(workload.name),
                        name),
            run)
            ->UseManualTime()
            ->Unit(benchmark::kMillisecond);
    };
    for (const solve::Algorithm& algorithm : algorithms)
        enter(algorithm.name, [=](benchmark::State& state) { contest->time(state, algorithm); });
    if (workload.problem->name == "disjoint")
        enter("one-dijkstra", [=](benchmark::State& state) { contest->time_dijkstra(state); });
}

std::vector<SolverCase> built_in_workloads() {
    const auto workload = [](std::string_view problem, const std::string& model, const Options& shape,
                             Options options) {
        return SolverCase{fmt::format("{}-{}", model, shape.text("nodes")), &solve::find_problem(problem),
                          [=] { return solve::generate_adjusted(model, shape); }, std::move(options)};
    };
    const auto backbone = [](std::string_view nodes) { return Options{{"nodes", nodes}, {"assign", "backbone"}}; };
    return {
        workload("pareto", "barabasi", backbone("353"),
                 {{"criteria", "delay,cost,bandwidth"}, {"targets", "5"}, {"count", "100"}}),
        workload("pareto", "barabasi", backbone("10000"), {{"criteria", "delay,cost,bandwidth"}, {"targets", "5"}}),
        workload("pareto", "grid", {{"nodes", "2500"}}, {{"criteria", "c1,c2"}}),
        workload("pareto", "netmaker", {{"nodes", "1000"}, {"criteria", "4"}}, {{"criteria", "c1,c2,c3,c4"}}),
        workload("ranked", "geometric", {{"nodes", "10000"}}, {{"criteria", "c1,c2"}, {"k", "100"}}),
        workload("disjoint", "grid", {{"nodes", "90000"}, {"max-cost", "1"}},
                 {{"criteria", "c1,c2"}, {"k", "2"}, {"mode", "shortest"}}),
        workload("constrained", "barabasi", backbone("10000"),
                 {{"minimize", "cost"}, {"max", "delay=60"}, {"max", "hops=8"}, {"count", "100"}}),
        workload("protect", "waxman", {{"nodes", "25"}, {"assign", "risks(D1,20,2)"}},
                 {{"memory-limit", "256M"}, {"count", "20"}}),
        workload(
            "plan", "services", {{"nodes", "400"}, {"graph-model", "3"}, {"validity", "random"}},
            {{"bandwidth", "100"}, {"duration", "30"}, {"earliest", "10000"}, {"latest", "11000"}, {"count", "100"}}),
    };
}

}  // namespace paretopath::bench
