// The interface of the algorithms for `plan`.
#pragma once

#include "paretopath/plan/offers.h"

namespace paretopath::plan {

// One request: find up to k paths that meet the limits and can carry the demand.
struct PlanRequest {
    NodeId source = 0, target = 0;
    Demand demand;
    Costs limits;        // for the dimensions of the offers' network
    bool pareto = true;  // whether the paths of the front are wanted, or else the cheapest paths
    std::size_t k = 1;
};

// Paths, each as the list of its links.
using Routes = std::vector<std::vector<LinkId>>;

// A time as a field of an answer: a number if it is in minutes, and a text if it is a date.
inline Field time_field(std::string name, Time time, const TimeForm& form) {
    return {std::move(name), form.kind == TimeForm::minutes ? Field::literal : Field::text, {form.format(time)}};
}

// The memory that a route of so many links will take in the answer, with its times, its price and the names of its
// services.
inline std::size_t bytes_when_described(std::size_t links) {
    constexpr std::size_t kFields = 5;
    return 2 * sizeof(Path) + kFields * (sizeof(Field) + sizeof(std::string)) +
           links * (sizeof(LinkId) + sizeof(std::string));
}

// Answers requests on one set of offers. It keeps its workspace from request to request, and the timetable may change
// between them.
class Planner {
public:
    Planner() = default;
    Planner(const Planner&) = delete;
    Planner& operator=(const Planner&) = delete;
    virtual ~Planner() = default;

    // Returns the request's paths, best first, and among equals the one that can start first. If the budget runs out,
    // it returns only the paths that are proved to belong to the answer.
    virtual Routes plan(const PlanRequest& request, Budget& budget, Counters& work) = 0;
};

using PlannerFactory = std::unique_ptr<Planner> (*)(const Offers&, const Timetable&);

// Makes a request with the mode, k and limits that the options give; its ends and demand are still to be set. Throws
// InputError.
PlanRequest request_from(const Model& model, const PlanOptions& options);
// Sets a request's demand, and the limit on cost that --budget means for that demand.
void set_demand(PlanRequest& request, const Model& model, const PlanOptions& options, const Demand& demand);

}  // namespace paretopath::plan
