#include "paretopath/market/catalogue.h"

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/market/audit.h"
#include "paretopath/market/overlaps.h"

namespace paretopath::market {
namespace {

Service service_in(const Database::QueryResult& row) {
    return {row.number(0),
            row.text(1),
            row.text(2),
            row.text(3),
            row.text(4),
            row.number(5) != 0,
            {row.number(6), row.number(7), row.number(8)},
            row.text(9),
            row.text(10),
            row.text(11)};
}

}  // namespace

bool fits_a_market(const Decimal& value) {
    return value.approximate() <= 1e9 && value.decimals() <= kMaxDecimals && !value.cut;
}

std::string stored_text(const Decimal& value, std::string_view what) {
    if (!fits_a_market(value)) {
        fail("{} is {}, and a market takes at most 1e9, with at most {} digits and decimals; use another unit", what,
             value.text(), kMaxDecimals);
    }
    return format_decimal(*value.scaled(value.decimals()), value.decimals());
}

Service find_service(Market& market, std::string_view id) {
    if (auto row = market.database().query("SELECT * FROM services WHERE id = ?", std::string(id)); row.next())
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

void modify_service(Market& market, const Service& service, Additional additional) {
    const plan::Slot& slot = service.slot;
    if (slot.end <= slot.start)
        fail("the service would end at {}, which is not after its start, {}", market.format(slot.end),
             market.format(slot.start));
    if (const auto conflicts = find_conflicts(market, service); !conflicts.empty())
        fail("{}: the change is refused: {}", market.name(), conflicts[0]);
    if (additional == Additional::no) refuse_new_overlap(market, find_service(market, service.id), service);
    market.database().run(
        "UPDATE services SET provider = ?, start = ?, end = ?, bandwidth = ?, delay = ?, cost = ?, energy = ? WHERE "
        "number = ?",
        service.provider, slot.start, slot.end, slot.bandwidth, service.delay, service.cost, service.energy,
        service.number);
}

void withdraw_service(Market& market, std::string_view id) {
    const Service service = find_service(market, id);
    if (const std::vector<ServiceHold> holds = holds_on(market, service.number); !holds.empty())
        fail("{}: the service {} cannot be withdrawn under {}", market.name(), quote(id), name_reservations(holds));
    market.database().run("DELETE FROM services WHERE number = ?", service.number);
}

}  // namespace paretopath::market
