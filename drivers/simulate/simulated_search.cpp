#include "drivers/simulate/simulated_search.h"

#include <cstdio>

#include "drivers/common/command_line.h"
#include "drivers/simulate/modelled_cluster.h"
#include "paretopath/cluster/transport.h"
#include "paretopath/solve/runner.h"
#include "paretopath/study/queries.h"
#include "paretopath/sweep/across_ranks/graph_parts.h"
#include "paretopath/sweep/across_ranks/one_to_all_benchmark.h"
#include "paretopath/sweep/across_ranks/rank_search.h"

namespace paretopath::cli {
namespace {

// One point of a series, summed over its sources.
struct SimulatedPoint {
    double seconds = 0;
    std::uint64_t nodes = 0, labels = 0, digest = 0, buckets = 0, supersteps = 0;
    sweep::RankEffort effort;  // of all ranks together
    bool complete = true;

    void add(const sweep::CountedSearch& found, bool is_root) {
        effort.computing += found.effort.computing;
        effort.exchanging += found.effort.exchanging;
        effort.waiting += found.effort.waiting;
        effort.messages += found.effort.messages;
        effort.bytes += found.effort.bytes;
        if (!is_root) return;
        seconds += found.seconds;
        labels += found.sets.labels;
        digest += found.sets.digest;
        buckets += found.outcome.buckets;
        supersteps += found.effort.supersteps;
        complete = complete && found.outcome.complete;
    }
};

void play_search(const SimulatedSeries& series, const study::Cell& cell, SimulatedPoint& point) {
    const cluster::Communicator communicator(true);
    const auto transport = cluster::make_transport(communicator, {.blocks = true});
    const sweep::GraphParts parts = sweep::find_parts(cell);
    const Model model = sweep::outline_model(cell);
    const study::Queries queries(cell, model.graph);
    study::Queries::Cursor cursor(queries);
    sweep::RankSearch search(*transport, 1, solve::find_isa("auto"), false);
    search.deal(parts.rules.outline, [&] {
        return sweep::arcs_of_own_links(parts.rules, sweep::link_reader(cell, parts), search.owners());
    });
    point.nodes = model.graph.nodes.count;
    for (std::uint64_t query = 0; query < series.warmup + series.sources; ++query) {
        const sweep::CountedSearch found =
            search.count({{cursor.at(query).source}, model.objectives}, parts.rules.scales(), {});
        if (query >= series.warmup) point.add(found, communicator.is_root());
    }
}

SimulatedPoint simulate_point(const SimulatedSeries& series, int ranks) {
    const study::Study study = sweep::one_to_all_study(
        series.scale,
        {.scaling = study::Scaling::weak_nodes, .scale = static_cast<std::uint64_t>(series.weak ? ranks : 1)});
    kernels::ClusterModel cluster = series.cluster;
    cluster.ranks = ranks;
    SimulatedPoint point;
    // Less than a microsecond between two calls of MPI is mostly the cost of SimGrid's own timer, and does not count.
    run_under_smpi(
        cluster,
        {"smpi/simulate-computation:yes", "smpi/cpu-threshold:1e-6", "smpi/wtime:0", "contexts/stack-size:2048"},
        [&] { play_search(series, study.cells.front(), point); }, std::as_writable_bytes(std::span(&point, 1)));
    if (!point.complete) throw std::bad_alloc();  // nothing else limits the search
    return point;
}

std::string heading_of(const SimulatedSeries& series) {
    return fmt::format(
        "A simulation: {} scaling of one-to-all on 2^{} nodes{}, under SimGrid\n"
        "Links of {} GB/s and {:g} µs; ranks on a node: {}\n"
        "{:>6}{:>11}{:>13}{:>10}{:>11}{:>10}{:>11}{:>8}{:>8}{:>11}{:>11}{:>14}\n",
        series.weak ? "weak" : "strong", series.scale, series.weak ? " a rank" : "", kLinkBytesPerSecond / 1e9,
        series.cluster.latency * 1e6, series.cluster.ranks_per_node, "ranks", "nodes", "labels", "seconds",
        "efficiency", "computing", "exchanging", "waiting", "buckets", "supersteps", "messages", "bytes");
}

std::string line_of(int ranks, const SimulatedPoint& point, double efficiency) {
    const sweep::RankEffort& effort = point.effort;
    const double percent = 100 / (effort.computing + effort.exchanging + effort.waiting);
    return fmt::format("{:6}{:11}{:13}{:10.4f}{:10.1f}%{:9.1f}%{:10.1f}%{:7.1f}%{:8}{:11}{:11}{:14}\n", ranks,
                       point.nodes, point.labels, point.seconds, 100 * efficiency, effort.computing * percent,
                       effort.exchanging * percent, effort.waiting * percent, point.buckets, point.supersteps,
                       effort.messages, effort.bytes);
}

// The labels that each rank finds in a second. Efficiency is this rate over that of the first point.
double rate_of(int ranks, const SimulatedPoint& point) {
    return static_cast<double>(point.labels) / point.seconds / ranks;
}

}  // namespace

void print_simulated_series(const SimulatedSeries& series) {
    print(heading_of(series));
    std::optional<SimulatedPoint> first;
    for (const int ranks : series.ranks) {
        std::fflush(stdout);  // a point may take minutes
        const SimulatedPoint point = simulate_point(series, ranks);
        if (!first) first = point;
        if (!series.weak && point.digest != first->digest)
            throw CheckFailed(fmt::format("{} ranks found other sets than {}", ranks, series.ranks.front()));
        print(line_of(ranks, point, rate_of(ranks, point) / rate_of(series.ranks.front(), *first)));
    }
}

}  // namespace paretopath::cli
