// Booking, changing and releasing. Each change is made and then audited; if that throws, the market's transaction
// must not be committed.
#pragma once

#include <functional>

#include "paretopath/market/market.h"

namespace paretopath::market {

struct Reservation {
    std::int64_t id = 0;  // from 1, and never used again
    std::string source, target;
    plan::Slot slot;
    std::string price;
    std::vector<std::string> services;  // their ids, along the path
};

// Both set the price from the services' present costs, and throw Unavailable if there is no room.
void book(Market& market, Reservation& reservation);
// To a new slot on the same services. Its own old bandwidth does not count against it.
void change_reservation(Market& market, Reservation& reservation);

// These throw InputError for an unknown id.
Reservation find_reservation(Market& market, std::int64_t id);
void release(Market& market, std::int64_t id);
// Releases those that have ended by then, and returns their number.
std::int64_t expire(Market& market, Time time);

void for_each_reservation(Market& market, const std::function<void(const Reservation&)>& visit);
// Whether its services are a simple path from its source to its target.
bool leads_to_target(Market& market, const Reservation& reservation);

}  // namespace paretopath::market
