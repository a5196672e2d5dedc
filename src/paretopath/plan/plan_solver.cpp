// The solver for `plan`: runs a planner, and adds start times and prices to its routes, or the reason why there is
// none.
#include <numeric>
#include "paretopath/plan/algorithms.h"

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/plan/diagnosis.h"

namespace paretopath::plan {
namespace {

Demand demand_from(const PlanOptions& options, TimeForm::Kind kind) {
    const Moment& first = required(options.earliest, "--earliest");
    const Moment last = options.latest.value_or(first);
    const Window starts{checked_time(first, "--earliest", options.dates, kind),
                        checked_time(last, "--latest", options.dates, kind)};
    if (last.time < first.time)
        fail("--latest {} is before --earliest {}", quote(last.form.format(last.time)),
             quote(first.form.format(first.time)));
    return {exact_bandwidth(required(options.bandwidth, "--bandwidth")),
            checked_duration(required(options.duration, "--duration"), kind), starts};
}

class PlanSolver final : public Solver {
public:
    PlanSolver(PlannerFactory make, const Model& model, const PlanOptions& options)
        : model_(model),
          offers_(offers_of(model)),
          form_(required(options.earliest, "--earliest").form),
          request_(request_from(model, options)),
          k_(request_.k),
          demand_(demand_from(options, offers_.form.kind)),
          tariff_(demand_.bandwidth, demand_.duration),
          planner_(make(offers_, offers_.timetable)),
          diagnosis_(model, options) {
        set_demand(request_, model, options, demand_);
    }

    void solve(const Query& query, Budget& budget, Answer& answer) override {
        request_.source = query.source;
        request_.target = query.targets[0];
        // Another search's paths may dominate this one's first k.
        request_.k = request_.pareto && query.merged_later ? kNone : k_;
        for (std::vector<LinkId>& links : planner_->plan(request_, budget, answer.work))
            answer.paths.push_back(describe(std::move(links)));
        answer.fields = {
            literal_field("bandwidth", format_bandwidth(demand_.bandwidth)),
            {"duration", demand_.duration % 3 == 0 ? Field::literal : Field::text, {format_duration(demand_.duration)}},
            literal_field("steps", std::to_string(offers_.timetable.step_starts(demand_.starts).size()))};
        if (!answer.paths.empty() || budget.spent()) return;
        answer.reason = diagnosis_.cause(query, request_, form_, budget);
        if (answer.reason.empty()) return;  // the plain graph has no path, which the caller explains
        if (const auto next = diagnosis_.next_start(request_, budget)) {
            answer.reason += "; the earliest later start that fits is " + form_.format(*next);
            answer.fields.push_back(time_field("next_start", *next, form_));
        } else {
            answer.reason += "; no later start fits either";
        }
    }

private:
    Path describe(std::vector<LinkId> links) const {
        Path path = model_.path_along(request_.source, std::move(links));
        const Time start = offers_.timetable.starts(path.links, demand_).at(0).first;
        const bool on_links = offers_.cost.values.size() == model_.graph.link_count();
        Cost cost = on_links ? 0 : path.costs[offers_.cost_criterion];
        const int decimals = on_links ? offers_.cost.decimals : model_.criteria[offers_.cost_criterion].decimals;
        Field services{"services", Field::list, {}};
        services.values.reserve(path.links.size());
        for (const LinkId link : path.links) {
            if (on_links) cost += static_cast<Cost>(offers_.cost.values[link]);
            services.values.push_back(service_name(model_.graph, link));
        }
        path.fields = {time_field("start", start, form_), time_field("end", start + demand_.duration, form_),
                       literal_field("price", tariff_.price(cost, decimals)), std::move(services)};
        if (!offers_.utility_factors.empty()) {
            const Cost utility = std::inner_product(offers_.utility_factors.begin(), offers_.utility_factors.end(),
                                                    path.costs.begin(), Cost{0});
            path.fields.push_back(literal_field("weighted_sum", format_decimal(utility, offers_.utility_decimals)));
        }
        return path;
    }

    const Model& model_;
    const Offers& offers_;
    TimeForm form_;
    PlanRequest request_;
    std::uint64_t k_;
    Demand demand_;
    Tariff tariff_;
    std::unique_ptr<Planner> planner_;
    Diagnosis diagnosis_;
};

}  // namespace

std::unique_ptr<Solver> make_plan_solver(PlannerFactory make, const Model& model, const PlanOptions& options) {
    return std::make_unique<PlanSolver>(make, model, options);
}

}  // namespace paretopath::plan
