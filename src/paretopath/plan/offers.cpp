#include "paretopath/plan/offers.h"

#include <set>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/graph/components.h"

namespace paretopath::plan {
namespace {

// Turns --weights into whole factors for the criteria's scaled values, and sets `decimals` to those of the weighted
// sum.
Costs utility_factors(const Model& model, const std::vector<ColumnValue>& list, int& decimals) {
    std::vector<Decimal> weights(model.objectives);
    for (const auto& [name, value] : list) {
        const std::uint32_t d = model.criterion_named(name);
        if (d == kNone || model.criteria[d].kind != Kind::sum)
            fail("--weights: {} is not among the criteria that add up", quote(name));
        weights[d] = value;
        weights[d].exponent -= model.criteria[d].decimals;
        decimals = std::max(decimals, weights[d].decimals());
    }
    Costs factors;
    for (const Decimal& weight : weights)
        factors.push_back(static_cast<Cost>(weight.scaled(decimals).value_or(kMaxPathCost + 1)));
    return factors;
}

void check_providers(const Graph& graph, const PlanOptions& options) {
    if (options.providers.empty() && options.excluded_providers.empty()) return;
    if (graph.find_column(kBookedColumn) != nullptr) return;  // a market has checked them, ended services too
    const Column& column = graph.column("provider");
    std::set<std::string> names;
    for (LinkId link = 0; link < graph.link_count(); ++link) names.insert(column.cell(link));
    require_providers(options, std::vector(names.begin(), names.end()));
}

void copy_limits(const Model& model, Offers& offers) {
    offers.limits.assign(offers.first_criterion, kInfinite);
    offers.limits.insert(offers.limits.end(), model.limits.begin(), model.limits.end());
}

// A service that is left out of every query needs no valid times or values, so it leaves the table.
void drop_closed_services(Model& model) {
    Requirements of_every_query = model.requirements;
    of_every_query.query_limits.clear();
    const std::vector<Ways> ways = chosen_ways(model.graph, of_every_query);
    std::vector<LinkId> open;
    for (LinkId link = 0; link < ways.size(); ++link) {
        if (ways[link] != kClosed) open.push_back(link);
    }
    if (open.size() < ways.size()) model = Model(keep_links(model.graph, open), model.requirements);
}

// The column `cost` on a scale that holds every path's total, if the links alone give that total without rounding.
std::optional<Column> exact_costs_on_links(const Model& model) {
    if (model.requirements.node_column("cost") != nullptr) return std::nullopt;
    Column cost = model.graph.column("cost");
    if (!cost.way_back.empty()) return std::nullopt;
    cost.require_numbers();
    const Encoded sums = encode({&cost, 1}, "cost", Kind::sum, model.graph.nodes.count - 1);
    if (sums.criterion.rounded && !sums.criterion.as_asked) return std::nullopt;
    cost.decimals = sums.criterion.decimals;
    cost.values = std::vector<std::int64_t>(sums.costs.begin(), sums.costs.end());
    return cost;
}

void build_network(const Model& model, const PlanOptions& options, Offers& offers) {
    const bool weighted = !options.weights.empty();
    if (weighted) offers.utility_factors = utility_factors(model, options.weights, offers.utility_decimals);
    const Costs& factors = offers.utility_factors;
    offers.first_criterion = weighted ? 1 : 0;
    offers.objectives = model.objectives + offers.first_criterion;
    copy_limits(model, offers);
    if (offers.objectives > kMaxCriteria || offers.limits.size() > kMaxDimensions)
        fail("--weights takes the place of one criterion, and there is none to spare");

    const Time earliest = options.earliest ? options.earliest->time : -kEndOfTime;
    LinkList links{static_cast<std::uint32_t>(offers.limits.size())};
    Costs row(offers.limits.size());
    UInt128 total_utility = 0;
    for_each_link(model.network, [&](NodeId tail, NodeId head, LinkId link, const Cost* costs) {
        if (offers.timetable.service(link).end <= earliest || !provider_allowed(model.graph, options, link)) return;
        UInt128 utility = 0;
        for (std::size_t d = 0; d < factors.size(); ++d) utility += UInt128{factors[d]} * costs[d];
        total_utility += utility;
        if (total_utility > kMaxPathCost)
            fail("--weights: the weighted sums are too large or too fine for 64 bits; try --decimals");
        row[0] = static_cast<Cost>(utility);
        std::copy_n(costs, model.criteria.size(), row.begin() + offers.first_criterion);
        links.add(tail, head, link, row.data());
    });
    offers.network = Network(model.network.node_count, model.network.directed,
                             model.network.bottlenecks << offers.first_criterion, links);
}

}  // namespace

bool provider_allowed(const Graph& graph, const PlanOptions& options, LinkId link) {
    const auto lists = [&](const std::vector<std::string>& providers) {
        return std::ranges::any_of(
            providers, [&](const std::string& name) { return same_word(name, graph.column("provider").cell(link)); });
    };
    return (options.providers.empty() || lists(options.providers)) && !lists(options.excluded_providers);
}

void prepare_offers(Model& model, const PlanOptions& options) {
    check_providers(model.graph, options);
    drop_closed_services(model);
    std::optional<Column> cost_on_links = options.budget ? std::nullopt : exact_costs_on_links(model);
    if (!cost_on_links && model.dimension_of("cost", Kind::sum) == kNone) {
        // The cost must be tracked; each request sets its own limit on it.
        Requirements wanted = model.requirements;
        wanted.path_limits.push_back({"cost", Kind::sum, {1, 30}, "--budget"});
        model = Model(model.graph, std::move(wanted));
    }
    for (LinkId link = 0; !model.graph.directed && link < model.graph.link_count(); ++link) {
        if (is_one_way(model.graph, link))
            model.graph.column("one_way").reject(link, "a one-way service needs --directed, or `market import`");
    }
    Services services = read_services(model.graph, options.dates);
    if (model.graph.link_count() == 0 && options.earliest) services.form = options.earliest->form;
    Offers offers{services.form, Timetable(std::move(services.slots), services.bookings)};
    offers.cost_criterion = model.dimension_of("cost", Kind::sum);
    if (cost_on_links) offers.cost = std::move(*cost_on_links);
    build_network(model, options, offers);
    model.problem_data = std::move(offers);
}

void refit_offers(Model& model, const PlanOptions& options, QueryModel::Change change) {
    auto& offers = std::any_cast<Offers&>(model.problem_data);
    change == QueryModel::Change::arcs ? build_network(model, options, offers) : copy_limits(model, offers);
}

}  // namespace paretopath::plan
