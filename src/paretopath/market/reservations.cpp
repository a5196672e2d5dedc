#include "paretopath/market/reservations.h"

#include <set>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/market/audit.h"

namespace paretopath::market {
namespace {

Reservation reservation_in(Market& market, const Database::QueryResult& row) {
    Reservation reservation{row.number(0), row.text(1), row.text(2), {row.number(3), row.number(4), row.number(5)},
                            row.text(6),   {}};
    auto held = market.database().query(
        "SELECT s.id FROM holds h JOIN services s ON s.number = h.service WHERE h.reservation = ? ORDER BY h.hop",
        reservation.id);
    while (held.next()) reservation.services.emplace_back(held.text(0));
    return reservation;
}

std::string price_of(Market& market, const Reservation& reservation) {
    Int128 total = 0;
    int decimals = 0;
    for (const std::string& id : reservation.services) {
        const Decimal cost = parse_non_negative(find_service(market, id).cost, "a service's cost");
        if (!fits_a_market(cost)) fail("{}: the cost of the service {} is damaged", market.name(), quote(id));
        for (; decimals < cost.decimals(); ++decimals) total *= 10;
        total += Int128{*cost.scaled(cost.decimals())} * power_of_ten(decimals - cost.decimals());
    }
    const plan::Slot& slot = reservation.slot;
    return plan::Tariff(slot.bandwidth, slot.end - slot.start).price(total, decimals);
}

void require_room_for(Market& market, const Reservation& reservation) {
    const plan::Slot& slot = reservation.slot;
    for (const std::string& id : reservation.services) {
        const Service service = find_service(market, id);
        if (slot.start < service.slot.start || slot.end > service.slot.end) {
            throw Unavailable(fmt::format("the service {} is valid only from {} to {}", quote(id),
                                          market.format(service.slot.start), market.format(service.slot.end)));
        }
        for (const plan::Slot& stretch : free_bandwidth(service, holds_on(market, service.number, slot))) {
            if (stretch.bandwidth >= 0 || stretch.end <= slot.start || stretch.start >= slot.end) continue;
            throw Unavailable(fmt::format("the service {} has only {} free from {} to {}", quote(id),
                                          plan::format_bandwidth(stretch.bandwidth + slot.bandwidth),
                                          market.format(stretch.start), market.format(stretch.end)));
        }
    }
}

}  // namespace

bool leads_to_target(Market& market, const Reservation& reservation) {
    std::string at = reservation.source;
    std::set<std::string> seen{at};
    for (const std::string& id : reservation.services) {
        const Service service = find_service(market, id);
        if (service.source != at && (service.one_way || service.target != at)) return false;
        at = service.source == at ? service.target : service.source;
        if (!seen.insert(at).second) return false;
    }
    return at == reservation.target;
}

void book(Market& market, Reservation& reservation) {
    Database& database = market.database();
    if (reservation.services.empty()) fail("a path from a node to itself has nothing to reserve");
    if (!leads_to_target(market, reservation))
        throw Unavailable(fmt::format("the services do not lead from {} to {}", quote(reservation.source),
                                      quote(reservation.target)));
    const plan::Slot& slot = reservation.slot;
    reservation.price = price_of(market, reservation);
    database.run("INSERT INTO reservations VALUES (NULL, ?, ?, ?, ?, ?, ?)", reservation.source, reservation.target,
                 slot.start, slot.end, slot.bandwidth, reservation.price);
    reservation.id = database.number("SELECT last_insert_rowid()");
    for (std::size_t hop = 0; hop < reservation.services.size(); ++hop)
        database.run("INSERT INTO holds SELECT ?, ?, number, ? FROM services WHERE id = ?", reservation.id,
                     static_cast<std::int64_t>(hop), slot.end, reservation.services[hop]);
    require_room_for(market, reservation);
}

void change_reservation(Market& market, Reservation& reservation) {
    const plan::Slot& slot = reservation.slot;
    reservation.price = price_of(market, reservation);
    market.database().run("UPDATE reservations SET start = ?, end = ?, bandwidth = ?, price = ? WHERE id = ?",
                          slot.start, slot.end, slot.bandwidth, reservation.price, reservation.id);
    market.database().run("UPDATE holds SET end = ? WHERE reservation = ?", slot.end, reservation.id);
    require_room_for(market, reservation);
}

Reservation find_reservation(Market& market, std::int64_t id) {
    auto row = market.database().query("SELECT * FROM reservations WHERE id = ?", id);
    if (!row.next()) fail("{}: there is no reservation {}", market.name(), id);
    return reservation_in(market, row);
}

void release(Market& market, std::int64_t id) {
    market.database().run("DELETE FROM reservations WHERE id = ?", find_reservation(market, id).id);
}

std::int64_t expire(Market& market, Time time) {
    market.database().run("DELETE FROM reservations WHERE end <= ?", time);
    return market.database().number("SELECT changes()");
}

void for_each_reservation(Market& market, const std::function<void(const Reservation&)>& visit) {
    for (auto rows = market.database().query("SELECT * FROM reservations ORDER BY id"); rows.next();)
        visit(reservation_in(market, rows));
}

}  // namespace paretopath::market
