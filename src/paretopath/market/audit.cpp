#include "paretopath/market/audit.h"

#include <algorithm>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/market/reservations.h"

namespace paretopath::market {
namespace {

template <class Test>
std::vector<ServiceHold> holds_where(std::span<const ServiceHold> holds, const Test& test) {
    std::vector<ServiceHold> chosen;
    std::ranges::copy_if(holds, std::back_inserter(chosen), [&](const ServiceHold& hold) { return test(hold.slot); });
    return chosen;
}

}  // namespace

std::vector<ServiceHold> holds_on(Market& market, std::int64_t service, const plan::Slot& during) {
    std::vector<ServiceHold> holds;
    auto rows = market.database().query(
        "SELECT r.id, r.start, r.end, r.bandwidth FROM holds h JOIN reservations r ON r.id = h.reservation "
        "WHERE h.service = ? AND h.end > ? AND r.start < ? ORDER BY r.id",
        service, during.start, during.end);
    while (rows.next()) holds.push_back({rows.number(0), {rows.number(1), rows.number(2), rows.number(3)}});
    return holds;
}

std::string name_reservations(std::span<const ServiceHold> holds) {
    constexpr std::size_t kMostNamed = 20;
    std::vector<std::string> ids;
    for (const ServiceHold& hold : holds.first(std::min(holds.size(), kMostNamed)))
        ids.push_back(std::to_string(hold.reservation));
    return fmt::format("reservation{} {}{}", holds.size() == 1 ? "" : "s", join(ids, ", "),
                       holds.size() > kMostNamed ? fmt::format(" and {} more", holds.size() - kMostNamed) : "");
}

std::vector<plan::Slot> free_bandwidth(const Service& service, std::span<const ServiceHold> holds) {
    const plan::Slot& offer = service.slot;
    std::map<Time, Int128> changes{{offer.start, offer.bandwidth}, {offer.end, 0}};
    for (const ServiceHold& hold : holds) {
        changes[std::clamp(hold.slot.start, offer.start, offer.end)] -= hold.slot.bandwidth;
        changes[std::clamp(hold.slot.end, offer.start, offer.end)] += hold.slot.bandwidth;
    }
    std::vector<plan::Slot> stretches;
    Int128 free = 0;
    for (const auto& [time, change] : changes) {
        if (time == offer.end || (change == 0 && !stretches.empty())) continue;
        if (!stretches.empty()) stretches.back().end = time;
        free += change;
        stretches.push_back(
            {time, offer.end,
             static_cast<plan::Bandwidth>(std::max<Int128>(free, -std::numeric_limits<plan::Bandwidth>::max()))});
    }
    return stretches;
}

std::vector<std::string> find_conflicts(Market& market, const Service& service, const plan::Slot& during) {
    const std::vector<ServiceHold> holds = holds_on(market, service.number, during);
    const plan::Slot& offer = service.slot;
    std::vector<std::string> conflicts;
    const auto outside =
        holds_where(holds, [&](const plan::Slot& s) { return s.start < offer.start || s.end > offer.end; });
    if (!outside.empty()) {
        conflicts.push_back(fmt::format("the service {}, valid from {} to {}, does not cover {}", quote(service.id),
                                        market.format(offer.start), market.format(offer.end),
                                        name_reservations(outside)));
    }
    for (const plan::Slot& stretch : free_bandwidth(service, holds)) {
        if (stretch.bandwidth >= 0) continue;
        const auto there =
            holds_where(holds, [&](const plan::Slot& s) { return s.start < stretch.end && s.end > stretch.start; });
        conflicts.push_back(fmt::format("the service {}, with a bandwidth of {}, is {} short from {} to {} for {}",
                                        quote(service.id), plan::format_bandwidth(offer.bandwidth),
                                        plan::format_bandwidth(-stretch.bandwidth), market.format(stretch.start),
                                        market.format(stretch.end), name_reservations(there)));
    }
    return conflicts;
}

std::vector<std::string> audit(Market& market) {
    Database& database = market.database();
    std::vector<std::string> faults;
    for (auto rows = database.query("PRAGMA integrity_check"); rows.next();) {
        if (rows.text(0) != "ok") faults.push_back(fmt::format("the file is damaged: {}", rows.text(0)));
    }
    auto strays = database.query(
        "SELECT DISTINCT h.reservation FROM holds h LEFT JOIN reservations r ON r.id = h.reservation "
        "LEFT JOIN services s ON s.number = h.service WHERE r.end IS NOT h.end OR s.number IS NULL");
    while (strays.next())
        faults.push_back(fmt::format("reservation {} does not agree with what it holds", strays.number(0)));
    for_each_service(market, -plan::kEndOfTime, [&](const Service& service) {
        std::ranges::move(find_conflicts(market, service), std::back_inserter(faults));
    });
    for_each_reservation(market, [&](const Reservation& reservation) {
        if (!leads_to_target(market, reservation))
            faults.push_back(
                fmt::format("the services of reservation {} are not a path between its ends", reservation.id));
    });
    return faults;
}

}  // namespace paretopath::market
