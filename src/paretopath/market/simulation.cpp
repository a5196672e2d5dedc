#include "paretopath/market/simulation.h"

#include <algorithm>
#include <map>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"

namespace paretopath::market {
namespace {

// Counts the routes and the undominated ones, ties included, and takes their digest. The routes are best first, so any
// route that dominates another comes before it.
void summarise(const Model& model, NodeId source, const plan::Routes& routes, RequestOutcome& outcome) {
    Answer answer;
    for (const std::vector<LinkId>& links : routes) {
        Path path = model.path_along(source, links);
        path.costs.resize(model.objectives);
        const auto dominates = [&](const Path& other) {
            return other.costs != path.costs && covers(other.costs, path.costs, model.objectives);
        };
        outcome.pareto_paths += std::ranges::none_of(answer.paths, dominates) ? 1 : 0;
        answer.paths.push_back(std::move(path));
    }
    outcome.digest = digest(model, answer);
    outcome.paths = static_cast<std::uint32_t>(routes.size());
}

}  // namespace

std::vector<RequestOutcome> simulate_market(const Model& model, const PlanOptions& options, const Stream& stream) {
    for (const auto& [flag, given] : {std::pair("--bandwidth", options.bandwidth.has_value()),
                                      {"--duration", options.duration.has_value()},
                                      {"--earliest", options.earliest.has_value()},
                                      {"--latest", options.latest.has_value()}}) {
        if (given) fail("a stream draws its requests, so it does not take {}", flag);
    }
    if (model.varies()) fail("a stream of requests cannot honour --nodes or --no-through");
    const plan::Offers& offers = plan::offers_of(model);
    if (model.graph.nodes.count < 2 || offers.timetable.size() == 0)
        fail("{}: a stream needs two nodes and a service", model.graph.file);
    plan::Timetable timetable = offers.timetable;
    const auto timed = stream.make_planner(offers, timetable);
    const auto booker =
        stream.make_planner == plan::make_windows_planner ? nullptr : plan::make_windows_planner(offers, timetable);
    plan::PlanRequest request = plan::request_from(model, options);
    generate::RequestStream requests(model.graph.nodes.count, stream.seed);
    const Time origin = timetable.boundaries().front();
    std::multimap<Time, std::vector<LinkId>> expiries;

    std::vector<RequestOutcome> outcomes;
    while (outcomes.size() < stream.requests &&
           (stream.resource_limits.cancelled == nullptr || !*stream.resource_limits.cancelled)) {
        RequestOutcome& outcome = outcomes.emplace_back(RequestOutcome{requests.next()});
        const generate::StreamRequest& drawn = outcome.request;
        const Time now = origin + drawn.arrival * plan::kMinute;
        for (; !expiries.empty() && expiries.begin()->first <= now; expiries.erase(expiries.begin()))
            timetable.forget_before(now, expiries.begin()->second);

        request.source = drawn.source;
        request.target = drawn.target;
        const plan::Demand demand{drawn.bandwidth * power_of_ten(plan::kBandwidthDecimals),
                                  drawn.duration * plan::kMinute,
                                  {origin + drawn.earliest * plan::kMinute, origin + drawn.latest * plan::kMinute}};
        plan::set_demand(request, model, options, demand);
        outcome.steps = static_cast<std::uint32_t>(timetable.step_starts(demand.starts).size());
        Budget budget(stream.resource_limits);
        plan::Routes routes = model.unmeetable ? plan::Routes{} : timed->plan(request, budget, outcome.work);
        outcome.seconds = budget.seconds();
        outcome.work.peak_bytes = budget.peak_bytes();
        outcome.status = budget.spent() ? Status::partial : routes.empty() ? Status::no_path : Status::complete;
        summarise(model, request.source, routes, outcome);

        if (booker && !model.unmeetable) {
            Budget own(stream.resource_limits);
            Counters untimed;
            routes = booker->plan(request, own, untimed);
        }
        if (routes.empty()) continue;
        outcome.accepted = outcome.paths > 0;
        const Time start = timetable.starts(routes[0], demand).at(0).first;
        timetable.book(routes[0], {start, start + demand.duration, demand.bandwidth});
        expiries.emplace(start + demand.duration, std::move(routes[0]));
    }
    return outcomes;
}

}  // namespace paretopath::market
