#include "paretopath/plan/diagnosis.h"

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"

namespace paretopath::plan {
namespace {

constexpr const char* kNotAllAtOnce = "each limit can be met in this window, but not all at once";

PlanRequest without_limits(PlanRequest request) {
    std::ranges::fill(request.limits, kInfinite);
    return request;
}

bool on_a_bottleneck(const PathLimit& limit) { return is_bottleneck(limit.kind); }

Model model_with_offers(const Graph& graph, const Requirements& wanted, const PlanOptions& options) {
    Model model(graph, wanted);
    prepare_offers(model, options);
    return model;
}

PlanOptions without_weights(PlanOptions options) {
    options.weights.clear();
    return options;
}

}  // namespace

// A limit on a bottleneck takes services out of the model's network. This holds a model that has them again.
struct Diagnosis::Reopened {
    Reopened(const Graph& graph, const Requirements& wanted, const PlanOptions& given)
        : measured(wanted.measured()),
          options(without_weights(given)),
          model(model_with_offers(graph, wanted, options)),
          for_query(model) {}

    Diagnosis& aimed_at(const Query& query) {
        if (const QueryModel::Change change = for_query.aim_at(query); change != QueryModel::Change::none) {
            diagnosis.reset();
            refit_offers(for_query.changed(), options, change);
        }
        return diagnosis ? *diagnosis : diagnosis.emplace(for_query.get(), options);
    }

    std::vector<std::pair<std::string, Kind>> measured;
    PlanOptions options;
    Model model;
    QueryModel for_query;
    std::optional<Diagnosis> diagnosis;
};

Diagnosis::Diagnosis(const Model& model, PlanOptions options)
    : model_(model),
      offers_(offers_of(model)),
      options_(std::move(options)),
      search_(offers_.network, offers_.timetable) {}

Diagnosis::~Diagnosis() = default;

std::optional<Cost> Diagnosis::least(const PlanRequest& request, std::uint32_t dimension, Budget& budget) {
    search_.start(without_limits(request));
    WindowSearch::Subproblem subproblem = search_.whole_problem(WindowSearch::Subproblem::best, 1);
    subproblem.order[0] = dimension;
    const auto found = search_.run(subproblem, budget, work_).paths;
    return found.empty() ? std::nullopt : std::optional(found[0].costs[dimension]);
}

std::optional<Bandwidth> Diagnosis::widest(const PlanRequest& request, const std::function<bool(LinkId)>& usable) {
    constexpr Cost kWidest = std::numeric_limits<Bandwidth>::max();
    const Cost narrowness =
        by_width_.find(model_.network, {request.source, {request.target}}, true, [&](const Adjacency& arcs, ArcId arc) {
            const auto offered = static_cast<Cost>(offers_.timetable.service(arcs.link[arc]).bandwidth);
            return usable(arcs.link[arc]) ? kWidest - offered : kInfinite;
        });
    return narrowness == kInfinite ? std::nullopt : std::optional(static_cast<Bandwidth>(kWidest - narrowness));
}

std::string Diagnosis::broken_limits(const PlanRequest& request, Budget& budget) {
    std::vector<std::string> broken;
    bool limited = false;
    for (std::uint32_t c = 0; c < model_.criteria.size(); ++c) {
        const std::uint32_t d = offers_.first_criterion + c;
        if (request.limits[d] == kInfinite) continue;
        const Cost best = least(request, d, budget).value_or(kInfinite);
        if (best == kInfinite) return "";
        limited = true;
        const Criterion& criterion = model_.criteria[c];
        if (best > offers_.limits[d]) {
            broken.push_back(fmt::format("the limit on {} cannot be met: the best possible in this window is {}",
                                         quote(criterion.name), criterion.value_text(best)));
        } else if (best > request.limits[d]) {
            broken.push_back(
                fmt::format("--budget {} cannot be met: the lowest price in this window is {}", options_.budget->text(),
                            Tariff(request.demand.bandwidth, request.demand.duration).price(best, criterion.decimals)));
        }
    }
    return limited && broken.empty() ? kNotAllAtOnce : join(broken, "; ");
}

std::string Diagnosis::cause_under_bottlenecks(std::vector<PathLimit> limits, const Query& query, PlanRequest request,
                                               const TimeForm& form, Budget& budget) {
    // The bottlenecks become the criteria. The other limits stay, as an infinite value under one closes a link.
    Requirements wanted = model_.requirements;
    wanted.path_limits = limits;
    std::erase_if(wanted.path_limits, on_a_bottleneck);
    wanted.query_limits.clear();
    wanted.criteria.clear();
    std::erase_if(limits, std::not_fn(on_a_bottleneck));
    limits.resize(std::min(limits.size(), kMaxCriteria));
    for (const PathLimit& limit : limits) wanted.criteria.emplace_back(limit.column, limit.kind);
    if (!reopened_ || reopened_->measured != wanted.measured())
        reopened_ = std::make_unique<Reopened>(model_.graph, wanted, options_);
    const Query without_own_limits{query.source, query.targets};
    Diagnosis& open = reopened_->aimed_at(without_own_limits);
    request.limits.assign(open.offers_.limits.size(), kInfinite);
    std::vector<std::string> broken;
    for (std::uint32_t d = 0; d < limits.size(); ++d) {
        const std::optional<Cost> best = open.least(request, d, budget);
        if (!best) return open.cause(without_own_limits, request, form, budget);
        const Criterion& criterion = open.model_.criteria[d];
        if (criterion.cost_within(limits[d].bound) < best) {
            broken.push_back(fmt::format("{} cannot be met: the best possible in this window is {}", limits[d].text,
                                         criterion.value_text(*best)));
        }
    }
    return broken.empty() ? kNotAllAtOnce : join(broken, "; ");
}

bool Diagnosis::fits_without_reservations(const PlanRequest& request, Budget& budget) {
    if (model_.graph.find_column(kBookedColumn) == nullptr) return false;
    if (!unbooked_) {
        unbooked_ = offers_.timetable.without_bookings();
        unbooked_search_.emplace(offers_.network, *unbooked_);
    }
    WindowSearch& search = *unbooked_search_;
    search.start(request);
    return !search.run(search.whole_problem(WindowSearch::Subproblem::best, 1), budget, work_).paths.empty();
}

std::string Diagnosis::cause(const Query& query, const PlanRequest& request, const TimeForm& form, Budget& budget) {
    std::string reserved = fmt::format("reservations leave no path with a bandwidth of {} free for the whole duration",
                                       format_bandwidth(request.demand.bandwidth));
    if (fits_without_reservations(request, budget)) return reserved;
    if (std::string limits = broken_limits(request, budget); !limits.empty()) return limits;
    if (auto limits = model_.requirements.path_limits_of(query); std::ranges::any_of(limits, on_a_bottleneck))
        return cause_under_bottlenecks(std::move(limits), query, request, form, budget);
    // Reservations can be in the way together with a limit.
    const PlanRequest unlimited = without_limits(request);
    if (unlimited.limits != request.limits && fits_without_reservations(unlimited, budget)) return reserved;
    const std::string lack = lack_of_services(request, form);
    const bool filtered = !lack.empty() && model_.requirements.leaves_out_anything();
    return filtered ? lack + ", without the links and nodes that are left out" : lack;
}

std::string Diagnosis::lack_of_services(const PlanRequest& request, const TimeForm& form) {
    const Demand& demand = request.demand;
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
    const auto found = search_.run(search_.whole_problem(WindowSearch::Subproblem::earliest, 1), budget, work_).paths;
    return found.empty() ? std::nullopt : std::optional(found[0].start);
}

}  // namespace paretopath::plan
