#include "paretopath/plan/planner.h"

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"

namespace paretopath::plan {

PlanRequest request_from(const Model& model, const PlanOptions& options) {
    PlanRequest request{.limits = offers_of(model).limits, .pareto = options.mode == PlanOptions::Mode::pareto};
    request.k = options.k.value_or(request.pareto ? kNone : 1);
    for (const Criterion& criterion : model.criteria) {
        if (!request.pareto && criterion.bottleneck())
            fail("--mode cheapest ranks by sums and products, and {} is neither", quote(criterion.name));
    }
    return request;
}

void set_demand(PlanRequest& request, const Model& model, const PlanOptions& options, const Demand& demand) {
    request.demand = demand;
    if (!options.budget) return;
    const Offers& offers = offers_of(model);
    const Criterion& cost = model.criteria[offers.cost_criterion];
    const Cost affordable =
        Tariff(demand.bandwidth, demand.duration).most_cost(*options.budget, cost.decimals, cost.rounded);
    const std::size_t d = offers.first_criterion + offers.cost_criterion;
    request.limits[d] = std::min(offers.limits[d], affordable);
}

}  // namespace paretopath::plan
