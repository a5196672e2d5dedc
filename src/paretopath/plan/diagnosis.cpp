#include "paretopath/plan/diagnosis.h"

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"

namespace paretopath::plan {

Diagnosis::Diagnosis(const Model& model, PlanOptions options)
    : model_(model),
      offers_(offers_of(model)),
      options_(std::move(options)),
      search_(offers_.network, offers_.timetable) {}

std::optional<Bandwidth> Diagnosis::widest(const PlanRequest& request, const std::function<bool(LinkId)>& usable) {
    constexpr Cost kWidest = std::numeric_limits<Bandwidth>::max();
    const Cost narrowness =
        by_width_.find(model_.network, {request.source, {request.target}}, true, [&](const Adjacency& arcs, ArcId arc) {
            const auto offered = static_cast<Cost>(offers_.timetable.service(arcs.link[arc]).bandwidth);
            return usable(arcs.link[arc]) ? kWidest - offered : kInfinite;
        });
    return narrowness == kInfinite ? std::nullopt : std::optional(static_cast<Bandwidth>(kWidest - narrowness));
}

// Empty if nothing fits even without the limits.
std::string Diagnosis::broken_limits(const PlanRequest& request, Budget& budget) {
    PlanRequest unlimited = request;
    std::ranges::fill(unlimited.limits, kInfinite);
    search_.start(unlimited);
    std::vector<std::string> broken;
    bool limited = false;
    WindowSearch::Task task = search_.whole_task(WindowSearch::Task::best, 1);
    for (std::uint32_t c = 0; c < model_.criteria.size(); ++c) {
        const std::uint32_t d = task.order[0] = offers_.first_criterion + c;
        if (request.limits[d] == kInfinite) continue;
        const auto found = search_.run(task, budget, work_);
        if (found.empty()) return "";
        limited = true;
        const Criterion& criterion = model_.criteria[c];
        const Cost best = found[0].costs[d];
        if (best > offers_.limits[d]) {
            broken.push_back(fmt::format("the limit on {} cannot be met: the best possible in this window is {}",
                                         quote(criterion.name), criterion.value_text(best)));
        } else if (best > request.limits[d]) {
            broken.push_back(
                fmt::format("--budget {} cannot be met: the lowest price in this window is {}", options_.budget->text(),
                            Tariff(request.demand.bandwidth, request.demand.duration).price(best, criterion.decimals)));
        }
    }
    return limited && broken.empty() ? "each limit can be met in this window, but not all at once" : join(broken, "; ");
}

bool Diagnosis::fits_without_reservations(const PlanRequest& request, Budget& budget) {
    if (model_.graph.find_column(kBookedColumn) == nullptr) return false;
    if (!unbooked_) {
        unbooked_ = offers_.timetable.without_bookings();
        unbooked_search_.emplace(offers_.network, *unbooked_);
    }
    WindowSearch& search = *unbooked_search_;
    search.start(request);
    return !search.run(search.whole_task(WindowSearch::Task::best, 1), budget, work_).empty();
}

std::string Diagnosis::cause(const PlanRequest& request, const TimeForm& form, Budget& budget) {
    const Demand& demand = request.demand;
    if (fits_without_reservations(request, budget)) {
        return fmt::format("reservations leave no path with a bandwidth of {} free for the whole duration",
                           format_bandwidth(demand.bandwidth));
    }
    if (std::string limits = broken_limits(request, budget); !limits.empty()) return limits;
    const std::string ends = fmt::format("from {} to {}", quote(model_.graph.nodes.name(request.source)),
                                         quote(model_.graph.nodes.name(request.target)));
    const auto current = [&](LinkId link) { return offers_.timetable.service(link).end > demand.starts.first; };
    const bool choosy = !options_.providers.empty() || !options_.excluded_providers.empty();
    const auto allowed = [&](LinkId link) {
        return current(link) && (!choosy || provider_allowed(model_.graph, options_, link));
    };
    const auto width = widest(request, allowed);
    if (!width && choosy && widest(request, current))
        return fmt::format("no path leads {} with the chosen providers", ends);
    if (!width) {
        const bool market = model_.graph.find_column(kBookedColumn) != nullptr;
        if (!market && !widest(request, [](LinkId) { return true; })) return "";
        return fmt::format("unreachable: no path leads {} over services that are valid at {} or later", ends,
                           form.format(demand.starts.first));
    }
    if (*width < demand.bandwidth) {
        return fmt::format("--bandwidth {} cannot be met: the widest path offers {}",
                           format_bandwidth(demand.bandwidth), format_bandwidth(*width));
    }
    return "the services of no path that is wide enough are all valid for the whole duration from a start in this "
           "window";
}

std::optional<Time> Diagnosis::next_start(PlanRequest request, Budget& budget) {
    request.demand.starts = {request.demand.starts.last + 1, kEndOfTime};
    search_.start(request);
    const auto found = search_.run(search_.whole_task(WindowSearch::Task::earliest, 1), budget, work_);
    return found.empty() ? std::nullopt : std::optional(found[0].start);
}

}  // namespace paretopath::plan
