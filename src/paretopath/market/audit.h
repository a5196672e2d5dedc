// Checks reservations against services at every instant. Bookings, changes and `market check` all rest on these
// functions, which share no code with the planner's timetable.
#pragma once

#include "paretopath/market/catalogue.h"

namespace paretopath::market {

// What one reservation takes of a service.
struct ServiceHold {
    std::int64_t reservation;
    plan::Slot slot;
};

inline constexpr plan::Slot kAllTime{-plan::kEndOfTime, plan::kEndOfTime, 0};

// The holds on the service with this number that overlap the time of `during`.
std::vector<ServiceHold> holds_on(Market& market, std::int64_t service, const plan::Slot& during = kAllTime);
// Names the first few reservations for a message, as in "reservations 3, 7".
std::string name_reservations(std::span<const ServiceHold> holds);

// Splits the service's validity wherever its free bandwidth changes, and returns each piece with that bandwidth, which
// is negative where the service is overbooked.
std::vector<plan::Slot> free_bandwidth(const Service& service, std::span<const ServiceHold> holds);

// Describes in words the reservations that lie outside the service's validity, and each stretch in which the service
// is overbooked.
std::vector<std::string> find_conflicts(Market& market, const Service& service, const plan::Slot& during = kAllTime);

// Describes the conflicts of every service, and whatever else is wrong with the file. Empty if the market is sound.
std::vector<std::string> audit(Market& market);

}  // namespace paretopath::market
