// Booking, changing and releasing. Each change is made and then audited; if that throws, the market's transaction
// must not be committed.
#pragma once

#include <functional>

#include "paretopath/market/market.h"

namespace paretopath::market {

struct Reservation {
    std::int64_t id = 0;  // from 1; the id of a released reservation is never reused
    std::string source, target;
    plan::Slot slot;
    std::string price;
    std::vector<std::string> services;  // their ids, along the path
};

// Books a path, and sets the reservation's id, and its price from the services' present costs. Throws Unavailable if
// the services are no path or have no room.
void book(Market& market, Reservation& reservation);
// Moves a reservation to a new slot on the same services, and prices it anew. Its own old bandwidth does not count
// against it. Throws Unavailable if there is no room.
void change_reservation(Market& market, Reservation& reservation);

// Returns or cancels the reservation with this id. Both throw InputError if there is none.
Reservation find_reservation(Market& market, std::int64_t id);
void release(Market& market, std::int64_t id);
// Releases the reservations that have ended by this time, and returns how many they were.
std::int64_t expire(Market& market, Time time);

void for_each_reservation(Market& market, const std::function<void(const Reservation&)>& visit);
// Whether the reservation's services form a simple path from its source to its target.
bool leads_to_target(Market& market, const Reservation& reservation);

}  // namespace paretopath::market
