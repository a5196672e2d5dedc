#include "paretopath/plan/planner.h"

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"

namespace paretopath {

Request request_from(const Model& model, const Options& options) {
    Request request{.limits = offers_of(model).limits, .pareto = options.choice("mode", {"pareto", "cheapest"}) == 0};
    request.k = options.count("k", 1, kNone, request.pareto ? kNone : 1);
    for (const Criterion& criterion : model.criteria) {
        if (!request.pareto && criterion.bottleneck())
            fail("--mode cheapest ranks by sums and products, and {} is neither", quote(criterion.name));
    }
    return request;
}

void set_demand(Request& request, const Model& model, const Options& options, const Demand& demand) {
    request.demand = demand;
    if (!options.has("budget")) return;
    const Offers& offers = offers_of(model);
    const Cost affordable = Tariff(demand.bandwidth, demand.duration)
                                .most_cost(parse_non_negative(options.text("budget"), "--budget"),
                                           model.criteria[offers.cost_criterion].decimals);
    const std::size_t d = offers.first_criterion + offers.cost_criterion;
    request.limits[d] = std::min(offers.limits[d], affordable);
}

}  // namespace paretopath
