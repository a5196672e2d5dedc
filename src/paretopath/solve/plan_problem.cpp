// The table's entry for `plan`.
#include "paretopath/market/planning.h"
#include "paretopath/plan/per_step.h"
#include "paretopath/plan/plan_solver.h"
#include "paretopath/plan/windows.h"
#include "paretopath/solve/problems.h"
#include "paretopath/solve/verify.h"

namespace paretopath {

Problem plan_problem() {
    return {
        .name = "plan",
        .summary = "Paths over services that are valid and free for a duration, starting within a window",
        .example = "plan services.csv --from Lisbon --to Oslo --bandwidth 100 --duration 2h --earliest 0 --latest 60",
        .options =
            {
                {"bandwidth", OptionSpec::single, "B", "what must be free on every service"},
                {"duration", OptionSpec::single, "D", "minutes, or a length such as 2h or PT90M"},
                {"earliest", OptionSpec::single, "T", "the first start: minutes, or a date such as 2026-03-01T09:00Z"},
                {"latest", OptionSpec::single, "T", "the last start (default: the first)"},
                {"mode", OptionSpec::single, "MODE", "pareto (default): the front over all starts; or cheapest"},
                {"k", OptionSpec::single, "K", "how many paths (default: the whole front, or the one cheapest)"},
                {"criteria", OptionSpec::single, "LIST", "in order of priority (default cost,delay)"},
                {"weights", OptionSpec::single, "LIST", "order by a weighted sum first, such as cost=1,delay=0.2"},
                {"budget", OptionSpec::single, "PRICE", "a limit on cost x bandwidth x minutes"},
                {"provider", OptionSpec::repeated, "NAME", "use only these providers' services"},
                {"exclude-provider", OptionSpec::repeated, "NAME", "use none of this provider's"},
                kTimeOptions[0],
                kTimeOptions[1],
            },
        .algorithms =
            {
                {"windows", "one search whose labels carry their possible starts", Algorithm::exact,
                 make_plan_solver_of<make_windows_planner>},
                {"per-step", "a dynamic program or Yen for each time step (Bhat et al.)", Algorithm::exact,
                 make_plan_solver_of<make_per_step_planner>},
            },
        .fields = "weighted_sum price start end reservation services",
        .criteria = [](const Graph&, const Options& options) { return options.text("criteria", "cost,delay"); },
        .verify = verify_plan,
        .prepare = prepare_offers,
        .load = load_services,
    };
}

}  // namespace paretopath
