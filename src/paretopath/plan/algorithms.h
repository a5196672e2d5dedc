// The algorithms of `plan`. The source file that is named beside each one opens with its method.
#pragma once

#include "paretopath/model/solver.h"
#include "paretopath/plan/planner.h"

namespace paretopath::plan {

// The default: one label search over all start times (windows.cpp).
std::unique_ptr<Planner> make_windows_planner(const Offers& offers, const Timetable& timetable);

// The solver that runs a planner, and adds start times and prices to its routes (plan_solver.cpp).
std::unique_ptr<Solver> make_plan_solver(PlannerFactory make, const Model& model, const PlanOptions& options);

template <PlannerFactory Make>
std::unique_ptr<Solver> make_plan_solver_of(const Model& model, const PlanOptions& options,
                                            const ExecutionContext& /*context*/) {
    return make_plan_solver(Make, model, options);
}

namespace baselines {

// One search for each time step (baselines/per_step.cpp).
std::unique_ptr<Planner> make_per_step_planner(const Offers& offers, const Timetable& timetable);

}  // namespace baselines
}  // namespace paretopath::plan
