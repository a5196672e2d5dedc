// Replays a stream of requests against a market in memory, as in section 5 of Bhat et al. (2018).
//
// Requests come from their model (generate/requests.h). Each is planned, its first path is booked, and
// reservations expire as the clock passes them. The stream's clock starts with the earliest service.
#pragma once

#include "paretopath/generate/requests.h"
#include "paretopath/model/solver.h"
#include "paretopath/plan/algorithms.h"

namespace paretopath::market {

// What became of one request of a stream.
struct RequestOutcome {
    generate::StreamRequest request;
    Status status = Status::complete;  // complete, no_path, or partial if time or memory ran out
    double seconds = 0;                // of planning alone
    std::uint32_t steps = 0;           // time steps that its window overlaps
    std::uint32_t paths = 0;
    std::uint32_t pareto_paths = 0;  // of those, the ones that no path dominates
    bool accepted = false;
    std::uint64_t digest = 0;  // of the paths' values; the same for every algorithm
    Counters work;
};

// Which requests to draw, and which planner to time on them.
struct Stream {
    std::uint64_t seed = 1;
    std::size_t requests = 100;
    plan::PlannerFactory make_planner = plan::make_windows_planner;
    ResourceLimits resource_limits;  // for each request; if it is cancelled, the stream ends early
};

// Replays the stream, and returns an outcome for each request. `model` is a model of the problem `plan`, built from
// `options`, and is not changed. The options must lack bandwidth, duration, earliest and latest. Whichever algorithm
// is timed, the path that is booked is the default algorithm's, so that all algorithms meet the same market. Throws
// InputError.
std::vector<RequestOutcome> simulate_market(const Model& model, const PlanOptions& options, const Stream& stream);

}  // namespace paretopath::market
