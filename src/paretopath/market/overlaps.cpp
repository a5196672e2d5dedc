#include "paretopath/market/overlaps.h"

#include <algorithm>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"

namespace paretopath::market {
namespace {

struct Overlap {
    std::string id;
    bool unnamed;
    bool same_slot;
};

// The provider's other services that lead the same way at some of the same time. A service without an id also counts
// for the provider that it came under, so that a change of its provider does not let the old table in again.
std::vector<Overlap> overlaps_of(Market& market, const Service& service, std::int64_t last) {
    auto rows = market.database().query(
        "SELECT s.id, u.service IS NOT NULL, s.start = ?4 AND s.end = ?5 AND s.bandwidth = ?6 "
        "FROM services s LEFT JOIN unnamed u ON u.service = s.number "
        "WHERE ((s.source = ?1 AND s.target = ?2) OR (s.source = ?2 AND s.target = ?1 AND NOT (s.one_way AND ?3))) "
        "AND +s.start < ?5 AND +s.end > ?4 AND (s.provider = ?7 COLLATE NOCASE OR u.provider = ?7 COLLATE NOCASE) "
        "AND s.number <= ?8 AND s.number != ?9",
        service.source, service.target, service.one_way ? 1 : 0, service.slot.start, service.slot.end,
        service.slot.bandwidth, service.provider, last, service.number);
    std::vector<Overlap> found;
    while (rows.next()) found.push_back({rows.text(0), rows.number(1) != 0, rows.number(2) != 0});
    return found;
}

}  // namespace

void refuse_repetition(Market& market, const Service& service, std::int64_t last) {
    for (const Overlap& other : overlaps_of(market, service, last)) {
        // With an id, it repeats only a service that had none and offers just the same.
        if (!service.id.empty() && !(other.unnamed && other.same_slot)) continue;
        fail(
            "this may be the service {} of {} again: both join {} and {} at the same time, for the same provider; "
            "`market modify` changes that service, and --additional adds another",
            quote(other.id), market.name(), quote(service.source), quote(service.target));
    }
}

void refuse_new_overlap(Market& market, const Service& before, const Service& after) {
    constexpr std::int64_t kAll = std::numeric_limits<std::int64_t>::max();
    const bool unnamed = market.database().number("SELECT 1 FROM unnamed WHERE service = ?", after.number) != 0;
    const std::vector<Overlap> known = overlaps_of(market, before, kAll);
    for (const Overlap& other : overlaps_of(market, after, kAll)) {
        if ((!unnamed && !other.unnamed) || std::ranges::count(known, other.id, &Overlap::id) > 0) continue;
        fail(
            "{}: the change is refused: the services {} and {} would join the same nodes at the same time, for the "
            "same provider, and may be one and the same; --additional says that they are two",
            market.name(), quote(after.id), quote(other.id));
    }
}

}  // namespace paretopath::market
