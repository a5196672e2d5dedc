#include <set>

#include "paretopath/base/text.h"
#include "paretopath/plan/offers.h"
#include "paretopath/plan/services.h"
#include "paretopath/solve/verify/verify.h"
#include "paretopath/solve/verify/verify_front.h"

namespace paretopath::solve {
namespace {

const std::string& stated(const Path& path, std::string_view name) {
    const Field* field = find_field(path.fields, name);
    if (field == nullptr || field->values.size() != 1) reject("a path lacks its " + std::string(name));
    return field->values[0];
}

double stated_number(const std::string& text) { return parse_non_negative(text, "a value").approximate(); }

// Whether each service of the path is valid throughout the slot, and has room for it. Booked bandwidth rises only
// where a reservation starts, so it is enough to check those instants and the slot's first.
bool fits_at(const plan::Services& services, const Path& path, const plan::Slot& wanted) {
    return std::ranges::all_of(path.links, [&](LinkId link) {
        std::vector<plan::Slot> held{wanted};
        for (const auto& [service, slot] : services.bookings) {
            if (service == link && slot.start < wanted.end && slot.end > wanted.start) held.push_back(slot);
        }
        const plan::Slot& offer = services.slots[link];
        return offer.start <= wanted.start && wanted.end <= offer.end &&
               std::ranges::all_of(held, [&](const plan::Slot& rise) {
                   const Time instant = std::max(rise.start, wanted.start);
                   Int128 total = 0;
                   for (const plan::Slot& slot : held)
                       total += slot.start <= instant && instant < slot.end ? slot.bandwidth : 0;
                   return total <= offer.bandwidth;
               });
    });
}

void verify_timing(const plan::Services& services, const PlanOptions& options, const Path& path) {
    const Time earliest = options.earliest->time;
    const Time duration = options.duration->count();
    const auto fits = [&](Time t) {
        return fits_at(services, path, {t, t + duration, plan::exact_bandwidth(*options.bandwidth)});
    };
    const Time start = plan::TimeReader({}).read(stated(path, "start")).time;
    require(earliest <= start && start <= (options.latest ? options.latest->time : earliest),
            "a path starts outside the window");
    require(fits(start), "a path does not fit at its start");
    std::vector<Time> openings{earliest};
    for (const LinkId link : path.links) openings.push_back(services.slots[link].start);
    for (const auto& [link, slot] : services.bookings) {
        if (std::ranges::count(path.links, link) > 0) openings.push_back(slot.end);
    }
    for (const Time t : openings) require(t < earliest || t >= start || !fits(t), "a path could start earlier");
    require(plan::TimeReader({}).read(stated(path, "end")).time == start + duration,
            "a path does not last for the duration");
}

void verify_terms(const Model& model, const PlanOptions& options, NodeId source, const Path& path) {
    constexpr double kTolerance = 1e-6;  // a price over a third of a minute is rounded
    const Graph& graph = model.graph;
    const double rate =
        options.bandwidth->approximate() * static_cast<double>(options.duration->count()) / plan::kMinute;
    const double price = total_along(model, "cost", source, path.links) * rate;
    for (const LinkId link : path.links) {
        const auto is_provider = [&](const std::string& name) {
            return same_word(name, graph.column("provider").cell(link));
        };
        require((options.providers.empty() || std::ranges::any_of(options.providers, is_provider)) &&
                    std::ranges::none_of(options.excluded_providers, is_provider),
                "a path uses a provider that is left out");
    }
    require(std::abs(stated_number(stated(path, "price")) - price) <= kTolerance * price,
            "a path's price is not as stated");
    if (!options.budget) return;
    // The budget is rounded as the costs are, by at most half a unit of theirs.
    const Criterion& cost = model.criteria.at(plan::offers_of(model).cost_criterion);
    const double slack = cost.rounded ? Decimal(5, -cost.decimals - 1).approximate() * rate : 0;
    require(price <= (options.budget->approximate() + slack) * (1 + 1e-12), "a path breaks --budget");
}

// The weighted sum, if there are weights, and then the criteria.
std::pair<Int128, Costs> rank_of(const Model& model, const PlanOptions& options, const Path& path) {
    Int128 sum = 0;
    int decimals = 0;
    for (const auto& [name, weight] : options.weights) {
        const std::uint32_t c = model.criterion_named(name);
        Int128 term = Int128{weight.digits} * path.costs[c];
        int own = model.criteria[c].decimals - weight.exponent;
        for (; own < decimals; ++own) term *= 10;
        for (; decimals < own; ++decimals) sum *= 10;
        sum += term;
    }
    return {sum, {path.costs.begin(), path.costs.begin() + model.objectives}};
}

}  // namespace

std::size_t verify_plan(const Model& model, const PlanOptions& options, const Query& query, const Answer& answer,
                        Budget& budget) {
    const plan::Services services = plan::read_services(model.graph, options.dates);
    const bool pareto = options.mode == PlanOptions::Mode::pareto;
    require(answer.paths.size() <= options.k.value_or(pareto ? kNone : 1), "there are more paths than asked for");
    std::set<std::pair<NodeId, std::vector<LinkId>>> seen;
    FrontCheck front(PathReader(answer), {model.objectives});
    return verify_each(answer.paths.size(), budget, [&](std::size_t i) {
        const Path* path = &answer.paths[i];
        verify_path(model, query, *path);
        verify_timing(services, options, *path);
        verify_terms(model, options, path->start(query), *path);
        require(seen.emplace(path->source, path->links).second, "a path is listed twice");
        require(i == 0 || rank_of(model, options, path[-1]) <= rank_of(model, options, *path),
                "the paths are not best first");
        if (pareto) front.verify(*path);
    });
}

}  // namespace paretopath::solve
