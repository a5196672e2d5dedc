// Checks reservations against services at every instant. Bookings, changes and `market check` all rest on this, and
// it shares no code with the planner's timetable.
#pragma once

#include "paretopath/market/catalogue.h"

namespace paretopath::market {

struct ServiceHold {
    std::int64_t reservation;
    plan::Slot slot;
};

inline constexpr plan::Slot kAllTime{-plan::kEndOfTime, plan::kEndOfTime, 0};

// Those that overlap the time of `during`.
std::vector<ServiceHold> holds_on(Market& market, std::int64_t service, const plan::Slot& during = kAllTime);
std::string name_reservations(std::span<const ServiceHold> holds);

// The service's validity, cut wherever its free bandwidth changes. That is negative where it is overbooked.
std::vector<plan::Slot> free_bandwidth(const Service& service, std::span<const ServiceHold> holds);

// In words: reservations that lie outside the service's validity, and each stretch in which it is overbooked.
std::vector<std::string> find_conflicts(Market& market, const Service& service, const plan::Slot& during = kAllTime);

// The same for every service, and whatever else is wrong with the file. Empty if it is sound.
std::vector<std::string> audit(Market& market);

}  // namespace paretopath::market
