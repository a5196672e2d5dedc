// What the methods for `plan` implement.
#pragma once

#include "paretopath/plan/offers.h"

namespace paretopath::plan {

struct PlanRequest {
    NodeId source = 0, target = 0;
    Demand demand;
    Costs limits;        // for the dimensions of the offers' network
    bool pareto = true;  // else the cheapest
    std::size_t k = 1;
};

using Routes = std::vector<std::vector<LinkId>>;

// A time as a field of an answer: a number if it is in minutes, and a text if it is a date.
inline Field time_field(std::string name, Time time, const TimeForm& form) {
    return {std::move(name), form.kind == TimeForm::minutes ? Field::literal : Field::text, {form.format(time)}};
}

// What a route of so many links will take in the answer, with its times, its price and the names of its services.
inline std::size_t bytes_when_described(std::size_t links) {
    constexpr std::size_t kFields = 5;
    return 2 * sizeof(Path) + kFields * (sizeof(Field) + sizeof(std::string)) +
           links * (sizeof(LinkId) + sizeof(std::string));
}

// Keeps its workspace from request to request. The timetable may change between them.
class Planner {
public:
    Planner() = default;
    Planner(const Planner&) = delete;
    Planner& operator=(const Planner&) = delete;
    virtual ~Planner() = default;

    // Best first, and among equals the one that can start first. If the budget runs out, only what is proved.
    virtual Routes plan(const PlanRequest& request, Budget& budget, Counters& work) = 0;
};

using PlannerFactory = std::unique_ptr<Planner> (*)(const Offers&, const Timetable&);

// The part of a request that --mode, -k and the limits fix. Throws InputError.
PlanRequest request_from(const Model& model, const PlanOptions& options);
// Sets the demand, and the limit on cost that a budget then means.
void set_demand(PlanRequest& request, const Model& model, const PlanOptions& options, const Demand& demand);

}  // namespace paretopath::plan
