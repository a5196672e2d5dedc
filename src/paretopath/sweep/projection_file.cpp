#include "paretopath/sweep/projection_file.h"

#include "paretopath/base/text.h"
#include "paretopath/cluster/schedule.h"
#include "paretopath/results/result_reader.h"

namespace paretopath::sweep {

std::string project_results(const std::filesystem::path& results, const cluster::Cluster& largest) {
    std::string json = fmt::format(
        R"({{"simulation": "paretopath-sweep", "format_version": 1, "fingerprint": "{}", "threads": {}, )"
        R"("latency_seconds": {}, "service_seconds": {}, "cells": [)",
        results::read_earlier_result(results).fingerprint, largest.threads, largest.latency, cluster::kServiceSeconds);
    results::read_task_times(results, [&](const std::string& cell, std::span<const double> times) {
        append_json_string(json += json.ends_with('[') ? "\n {\"name\": " : ",\n {\"name\": ", cell);
        json += fmt::format(R"(, "queries": {}, "points": [)", times.size());
        for (cluster::Cluster cluster{1, largest.threads, largest.latency};;) {
            const cluster::Projection p = cluster::project(times, cluster);
            json += fmt::format("{}\n  {{\"ranks\": {}, \"seconds\": {}, \"best_seconds\": {}, \"requests\": {}}}",
                                cluster.ranks == 1 ? "" : ",", cluster.ranks, p.seconds, p.best_seconds, p.requests);
            if (cluster.ranks == largest.ranks) break;
            cluster.ranks = std::min(2 * cluster.ranks, largest.ranks);
        }
        json += "]}";
    });
    return json + "]}\n";
}

}  // namespace paretopath::sweep
