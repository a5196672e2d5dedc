#include "paretopath/results/file/projection_file.h"

#include "kernels/distributed/schedule.h"
#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/results/file/result_reader.h"

namespace paretopath::results {

std::string project_results(const std::filesystem::path& results, const kernels::ClusterModel& largest,
                            std::uint64_t queries, const Simulator& simulator) {
    if (simulator.fewest_ranks > largest.ranks)
        fail("a series cannot go from {} ranks down to {}", simulator.fewest_ranks, largest.ranks);
    std::string json = fmt::format(R"({{"simulation": "{}", "format_version": 1, "fingerprint": "{}", "threads": {}, )"
                                   R"("ranks_per_node": {}, "latency_seconds": {}, "service_seconds": {}, "cells": [)",
                                   simulator.name, read_earlier_result(results).fingerprint, largest.threads,
                                   largest.ranks_per_node, largest.latency, kernels::kServiceSeconds);
    read_task_times(results, [&](const std::string& cell, std::span<const double> measured) {
        std::vector<double> times(queries == 0 ? measured.size() : queries);
        for (std::size_t i = 0; i < times.size(); ++i) times[i] = measured[i % measured.size()];
        json += json.ends_with('[') ? "\n {\"name\": " : ",\n {\"name\": ";
        append_json_string(json, cell);
        json += fmt::format(R"(, "queries": {}, "points": [)", times.size());
        kernels::ClusterModel cluster = largest;
        for (cluster.ranks = simulator.fewest_ranks;;) {
            const kernels::Projection p = simulator.run(times, cluster);
            json += fmt::format("{}\n  {{\"ranks\": {}, \"seconds\": {}, \"best_seconds\": {}, \"requests\": {}}}",
                                json.ends_with('[') ? "" : ",", cluster.ranks, p.seconds, p.best_seconds, p.requests);
            if (cluster.ranks == largest.ranks) break;
            cluster.ranks = std::min(2 * cluster.ranks, largest.ranks);
        }
        json += "]}";
    });
    return json + "]}\n";
}

}  // namespace paretopath::results
