#include "paretopath/market/planning.h"

#include <algorithm>
#include <unordered_map>

#include "paretopath/base/text.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/market/catalogue.h"
#include "paretopath/market/units.h"
#include "paretopath/plan/services.h"

namespace paretopath::market {
namespace {

// Checks the providers that the options name against all services of the market, also those that have ended.
void require_known_providers(Market& market, const PlanOptions& options) {
    if (options.providers.empty() && options.excluded_providers.empty()) return;
    std::vector<std::string> providers;
    for (auto rows = market.database().query("SELECT DISTINCT provider FROM services"); rows.next();)
        providers.emplace_back(rows.text(0));
    plan::require_providers(options, providers);
}

std::unordered_map<std::int64_t, std::string> booked_cells(Market& market, Time ending_after) {
    std::unordered_map<std::int64_t, std::string> cells;
    auto rows = market.database().query(
        "SELECT h.service, r.start, r.end, r.bandwidth FROM reservations r CROSS JOIN holds h ON h.reservation = r.id "
        "WHERE r.end > ?",
        ending_after);
    while (rows.next())
        cells[rows.number(0)] += fmt::format("{} {} {} ", rows.number(1), rows.number(2), rows.number(3));
    return cells;
}

bool asks_for_energy(const PlanOptions& plan, const SearchOptions& search) {
    const auto is_energy = [](const std::string& column) { return contains(lower(column), "energy"); };
    const auto on_path = [&](const Limit& limit) { return is_energy(limit.measure.column); };
    return std::ranges::any_of(plan.criteria, is_energy, &Measure::column) ||
           std::ranges::any_of(search.max, on_path) || std::ranges::any_of(search.min, on_path) ||
           std::ranges::any_of(search.link_max, is_energy, &ColumnValue::column) ||
           std::ranges::any_of(search.link_min, is_energy, &ColumnValue::column);
}

}  // namespace

Graph market_graph(Market& market, const Request& request) {
    const auto& options = request.own<PlanOptions>();
    require_known_providers(market, options);
    const Time earliest =
        options.earliest ? market.time(*options.earliest, "--earliest", options.dates) : -plan::kEndOfTime;
    auto booked = booked_cells(market, earliest);
    // Beside one-way services, any other is a link each way, and both carry all of its reservations.
    const bool directed = market.database().number("SELECT max(one_way) FROM services WHERE end > ?", earliest) != 0;
    io::GraphBuilder builder(market.name());
    builder.set_directed(directed);
    for (auto rows = market.database().query("SELECT name FROM nodes"); rows.next();) builder.node(rows.text(0));
    for (const char* name : {"bandwidth", "delay", "cost", "energy", "start", "end"})
        builder.column(header_for(market, name));
    StringsBuilder ids;
    StringsBuilder providers;
    StringsBuilder bookings;
    std::vector<LinkId> positions;
    const bool needs_energy = asks_for_energy(options, request.search);
    std::vector<std::string> left_out;
    for_each_service(market, earliest, [&](const Service& s) {
        if (needs_energy && s.energy.empty()) return left_out.push_back(s.id);
        std::pair ends(builder.node(s.source), builder.node(s.target));
        for (int way = directed && !s.one_way ? 2 : 1; way > 0; --way, std::swap(ends.first, ends.second)) {
            builder.link(ends.first, ends.second);
            std::size_t column = 0;
            for (const std::string& cell : {plan::format_bandwidth(s.slot.bandwidth), s.delay, s.cost, s.energy,
                                            market.format(s.slot.start), market.format(s.slot.end)}) {
                builder.cell(column, cell);
                ++column;
            }
            ids.push_back(s.id);
            providers.push_back(s.provider);
            bookings.push_back(booked[s.number]);
            positions.push_back(static_cast<LinkId>(s.number - 1));
        }
    });
    Graph graph = builder.finish();
    graph.positions = std::move(positions);
    if (!left_out.empty()) {
        graph.notes.push_back(fmt::format("{}: services that state no energy are left out: {} in all, first {}",
                                          graph.file, left_out.size(), quote(left_out[0])));
    }
    graph.set_column(text_column("id", ids.finish(), graph.file));
    graph.set_column(text_column("provider", providers.finish(), graph.file));
    graph.set_column(text_column(plan::kBookedColumn, bookings.finish(), graph.file));
    return graph;
}

std::optional<std::int64_t> reserve_first(Market& market, const Model& model, const PlanOptions& options,
                                          const Query& query, Answer& answer) {
    if (answer.status != Status::complete) return std::nullopt;
    const Path& path = answer.paths.at(0);
    const auto field = [&](std::string_view name) { return find_field(path.fields, name)->values; };
    const plan::TimeReader reader({});
    Reservation reservation{.source = model.graph.nodes.name(path.start(query)),
                            .target = model.graph.nodes.name(path.target),
                            .slot = {reader.read(field("start")[0]).time, reader.read(field("end")[0]).time,
                                     plan::exact_bandwidth(*options.bandwidth)},
                            .services = field("services")};
    book(market, reservation);
    // The plan's price is that of rounded costs if the market's are too fine for one column.
    if (model.requirements.node_column("cost") == nullptr)
        find_field(answer.paths[0].fields, "price")->values = {reservation.price};
    answer.paths[0].fields.push_back(literal_field("reservation", std::to_string(reservation.id)));
    answer.fields.insert(answer.fields.begin(), literal_field("reservation", std::to_string(reservation.id)));
    return reservation.id;
}

}  // namespace paretopath::market
