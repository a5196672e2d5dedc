// The solver for `plan`: runs a planner, and adds starts, prices and reasons.
#pragma once

#include "paretopath/model/solver.h"
#include "paretopath/plan/planner.h"

namespace paretopath::plan {

inline Field time_field(std::string name, Time time, const TimeForm& form) {
    return {std::move(name), form.kind == TimeForm::minutes ? Field::literal : Field::text, {form.format(time)}};
}

std::unique_ptr<Solver> make_plan_solver(PlannerFactory make, const Model& model, const PlanOptions& options);

template <PlannerFactory Make>
std::unique_ptr<Solver> make_plan_solver_of(const Model& model, const PlanOptions& options,
                                            const ExecutionContext& /*context*/) {
    return make_plan_solver(Make, model, options);
}

}  // namespace paretopath::plan
