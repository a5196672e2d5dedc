#include "paretopath/market/catalogue.h"

#include <algorithm>
#include <set>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/market/audit.h"
#include "paretopath/plan/services.h"

namespace paretopath::market {
namespace {

Service service_in(const Database::Cursor& row) {
    const auto text = [&](int column) { return std::string(row.text(column)); };
    return {row.number(0),
            text(1),
            text(2),
            text(3),
            text(4),
            row.number(5) != 0,
            {row.number(6), row.number(7), row.number(8)},
            text(9),
            text(10),
            text(11)};
}

// One huge value would make every plan's sums overflow.
void require_moderate(const Service& service) {
    for (const std::string* value : {&service.delay, &service.cost, &service.energy}) {
        if (parse_decimal(*value).value_or(Decimal{}).approximate() > 1e9)
            fail("a market takes a delay, cost or energy of at most 1e9, not {}; use a larger unit", *value);
    }
}

bool id_taken(Market& market, std::string_view id) {
    return market.database().number("SELECT count(*) FROM services WHERE id = ?", id) != 0;
}

}  // namespace

Advertisement read_advertisement(const Graph& graph, const DateOptions& dates) {
    const plan::Services timed = plan::read_services(graph, dates);
    Advertisement result{graph.file, timed.form, {}, {}, graph.notes};
    const Column delay = numeric_column(graph, "delay");
    const Column cost = numeric_column(graph, "cost");
    const Column* energy = graph.find_column("energy");
    const auto cell = [&](std::string_view name, LinkId link) {
        const Column* column = graph.find_column(name);
        return column != nullptr ? column->cell(link) : "";
    };
    const auto number = [](const Column& column, LinkId link) {
        return format_decimal(column.values[link], column.decimals);
    };
    std::map<std::string, LinkId> ids;
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        if (graph.ways_of(link) != kOnward && (graph.ways_of(link) != kBothWays || !cost.way_back.empty()))
            cost.reject(link, "a market takes a row for each way where the two ways differ");
        Service service{0,
                        cell("id", link),
                        cell("provider", link),
                        graph.nodes.name(graph.tail[link]),
                        graph.nodes.name(graph.head[link]),
                        graph.ways_of(link) == kOnward || plan::is_one_way(graph, link),
                        timed.slots[link],
                        number(delay, link),
                        number(cost, link),
                        ""};
        if (!cell("energy", link).empty()) {
            if (energy->values[link] < 0)
                energy->reject(link, quote(cell("energy", link)) + " is not a number from 0 up");
            service.energy = number(*energy, link);
        }
        if (!service.id.empty() && !ids.emplace(service.id, link).second)
            graph.column("id").reject(link, fmt::format("an earlier row has the id {} too", quote(service.id)));
        result.services.push_back(std::move(service));
        result.lines.push_back(cost.lines.empty() ? 0 : cost.lines[link]);
    }
    for (const Column& column : graph.columns) {
        if (std::ranges::count(split("id provider bandwidth delay cost energy start end one_way", " "),
                               lower(without_unit(column.name))) == 0)
            result.notes.push_back(fmt::format("a market does not keep the column {}", quote(column.name)));
    }
    return result;
}

std::vector<std::string> advertise(Market& market, const Advertisement& advertisement) {
    Database& database = market.database();
    if (advertisement.services.empty()) fail("{}: there is no service in it", advertisement.file);
    if (!market.form()) market.set_form(advertisement.form);
    try {
        plan::require_same_kind(advertisement.form.kind, market.form()->kind,
                                advertisement.form.format(advertisement.services[0].slot.start));
    } catch (const InputError& error) {
        fail_at(advertisement.file, advertisement.lines[0], "the times do not suit {}: {}", market.name(),
                error.what());
    }
    std::set<std::string_view> stated;
    for (const Service& service : advertisement.services) stated.insert(service.id);
    std::vector<std::string> ids;
    std::int64_t number = database.number("SELECT seq FROM sqlite_sequence WHERE name = 'services'");
    for (const Service& s : advertisement.services) {
        std::string id = s.id.empty() ? std::to_string(number) : s.id;
        while (s.id.empty() && (stated.contains(id) || id_taken(market, id))) id += '+';
        if (id_taken(market, id))
            fail_at(advertisement.file, advertisement.lines[ids.size()], "{} already has a service {}", market.name(),
                    quote(id));
        try {
            require_moderate(s);
        } catch (const InputError& error) {
            fail_at(advertisement.file, advertisement.lines[ids.size()], "{}", error.what());
        }
        database.run("INSERT INTO services VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", ++number, id, s.provider,
                     s.source, s.target, s.one_way ? 1 : 0, s.slot.start, s.slot.end, s.slot.bandwidth, s.delay, s.cost,
                     s.energy);
        database.run("INSERT OR IGNORE INTO nodes VALUES (?), (?)", s.source, s.target);
        ids.push_back(std::move(id));
    }
    return ids;
}

Service find_service(Market& market, std::string_view id) {
    if (auto row = market.database().query("SELECT * FROM services WHERE id = ?", id); row.next())
        return service_in(row);
    Suggestions suggestions(id);
    for (auto rows = market.database().query("SELECT id FROM services"); rows.next();)
        suggestions.consider(rows.text(0));
    fail("{}: there is no service {}{}", market.name(), quote(id), suggestions.hint());
}

void for_each_service(Market& market, Time ending_after, const std::function<void(const Service&)>& visit) {
    // The inner query keeps SQLite on the index, where it would rather scan the table in order.
    auto rows = market.database().query(
        "SELECT * FROM services WHERE number IN (SELECT number FROM services WHERE end > ?) ORDER BY number",
        ending_after);
    while (rows.next()) visit(service_in(rows));
}

void modify_service(Market& market, const Service& service) {
    require_moderate(service);
    const plan::Slot& slot = service.slot;
    if (slot.end <= slot.start)
        fail("the service would end at {}, which is not after its start, {}", market.format(slot.end),
             market.format(slot.start));
    if (const auto conflicts = find_conflicts(market, service); !conflicts.empty())
        fail("{}: the change is refused: {}", market.name(), conflicts[0]);
    market.database().run(
        "UPDATE services SET provider = ?, start = ?, end = ?, bandwidth = ?, delay = ?, cost = ?, energy = ? WHERE "
        "number = ?",
        service.provider, slot.start, slot.end, slot.bandwidth, service.delay, service.cost, service.energy,
        service.number);
}

void withdraw_service(Market& market, std::string_view id) {
    const Service service = find_service(market, id);
    if (const std::vector<Hold> holds = holds_on(market, service.number); !holds.empty())
        fail("{}: the service {} cannot be withdrawn under {}", market.name(), quote(id), name_reservations(holds));
    market.database().run("DELETE FROM services WHERE number = ?", service.number);
}

}  // namespace paretopath::market
