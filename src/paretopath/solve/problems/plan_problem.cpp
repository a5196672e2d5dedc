// The table's entry for `plan`.
#include <chrono>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/plan/algorithms.h"
#include "paretopath/plan/written_date.h"
#include "paretopath/solve/load.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/options/plan_options.h"
#include "paretopath/solve/problems/merges.h"
#include "paretopath/solve/problems/problems.h"
#include "paretopath/solve/verify/verify.h"

namespace paretopath::solve {
namespace {

using std::chrono::milliseconds;

ValueKind<milliseconds> a_utc_offset() {
    constexpr std::string_view kRefusal = "--utc-offset takes Z or an offset such as +01:00, not ";
    return {[=](const OptionText& option) {
                const auto offset = plan::parse_utc_offset(option.text);
                if (!offset) fail("{}{}", kRefusal, quote(option.text));
                return milliseconds(*offset);
            },
            [=](std::string_view /*name*/, const milliseconds& offset) {
                if (std::chrono::abs(offset) > std::chrono::hours(25)) fail("{}{} ms", kRefusal, offset.count());
            }};
}

Description<PlanOptions> plan_options() {
    using O = PlanOptions;
    return Description<O>{
        {"bandwidth", &O::bandwidth, an_amount(), "B", "what must be free on every service"},
        {"duration", &O::duration, a_duration(), "D", "minutes, or a length such as 2h or PT90M"},
        {"earliest", &O::earliest, a_moment(), "T", "the first start: minutes, or a date such as 2026-03-01T09:00Z"},
        {"latest", &O::latest, a_moment(), "T", "the last start (default: the first)"},
        {"mode", &O::mode, one_of<O::Mode>({{"pareto", O::Mode::pareto}, {"cheapest", O::Mode::cheapest}}), "MODE",
         "pareto (default): the front over all starts; or cheapest"},
        {"k", &O::k, a_count(1, kNone), "K", "how many paths (default: the whole front, or the one cheapest)"},
        {"criteria", &O::criteria, measures(), "LIST", "in order of priority (default cost,delay)"},
        {"weights", &O::weights, column_values(), "LIST", "order by a weighted sum first, such as cost=1,delay=0.2"},
        {"budget", &O::budget, a_bound(true), "PRICE", "a limit on cost x bandwidth x minutes"},
        {"provider", &O::providers, any_text(), "NAME", "use only these providers' services"},
        {"exclude-provider", &O::excluded_providers, any_text(), "NAME", "use none of this provider's"},
    }
        .with(date_options(), &O::dates);
}

}  // namespace

const Description<DateOptions>& date_options() {
    using O = DateOptions;
    using enum O::Order;
    static const Description<O> kOptions{
        {"date-order", &O::date_order, one_of<O::Order>({{"dmy", dmy}, {"mdy", mdy}, {"serial", serial}}), "ORDER",
         "dmy or mdy for dates such as 3/1/2026; serial for a spreadsheet's day numbers"},
        {"utc-offset", &O::utc_offset, a_utc_offset(), "OFFSET", "such as +01:00, for the dates that state none"},
    };
    return kOptions;
}

ValueKind<Moment> a_moment() {
    return {[](const OptionText& option) {
                const plan::TimeReader reader(date_options().read(option.others));
                try {
                    return reader.read(option.text);
                } catch (const InputError& error) {
                    fail("{}: {}", dashed(option.name), error.what());
                }
            },
            [](std::string_view name, const Moment& moment) {
                if (moment.time < -plan::kLargestTime || moment.time > plan::kLargestTime)
                    fail("{} is too large", dashed(name));
            }};
}

ValueKind<milliseconds> a_duration() {
    constexpr std::string_view kWanted = "takes minutes above 0, or a length such as 2h, 1:30 or PT90M, not";
    return {[=](const OptionText& option) {
                const auto duration = plan::parse_duration(trim(option.text));
                if (!duration || *duration <= 0) fail("{} {} {}", dashed(option.name), kWanted, quote(option.text));
                return milliseconds(*duration);
            },
            [=](std::string_view name, const milliseconds& duration) {
                if (duration.count() <= 0 || duration.count() > plan::kLargestTime)
                    fail("{} {} {} ms", dashed(name), kWanted, duration.count());
            }};
}

Problem plan_problem() {
    return {
        .name = "plan",
        .summary = "Paths over services that are valid and free for a duration, starting within a window",
        .example = "plan services.csv --from Lisbon --to Oslo --bandwidth 100 --duration 2h --earliest 0 --latest 60",
        .defaults = PlanOptions{},
        .options = options_of(plan_options()),
        .algorithms =
            {
                {"windows", "one search whose labels carry their possible starts", Algorithm::exact,
                 by_request<plan::make_plan_solver_of<plan::make_windows_planner>>},
                {"per-step", "a dynamic program or Yen for each time step (Bhat et al.)", Algorithm::exact,
                 by_request<plan::make_plan_solver_of<plan::baselines::make_per_step_planner>>},
            },
        .fields = "weighted_sum price start end reservation services",
        .criteria = listed_criteria<PlanOptions>,
        .verify = by_request<verify_plan>,
        .merge = by_request<merge_plan>,
        .finish = by_request<finish_plan>,
        .prepare = by_request<plan::prepare_offers>,
        .refit = by_request<plan::refit_offers>,
        .load = load_services,
    };
}

}  // namespace paretopath::solve
