// The services that a market offers. Everything here throws InputError.
#pragma once

#include <functional>

#include "paretopath/market/market.h"

namespace paretopath::market {

struct Service {
    std::int64_t number = 0;  // from 1, in order of arrival; answers give number - 1 as the link's position
    std::string id, provider, source, target;
    bool one_way = false;
    plan::Slot slot;
    std::string delay, cost, energy;  // decimal numbers; energy may be empty
};

// Whether the user has said that a service is not one that the market has already. See overlaps.h.
enum class Additional : bool { no, yes };

// Whether a market takes this delay, cost or energy. One huge value would make every plan's sums overflow.
bool fits_a_market(const Decimal& value);
// The text under which a market stores a delay, cost or energy. Throws if the value does not fit; `what` names it in
// the error.
std::string stored_text(const Decimal& value, std::string_view what);

Service find_service(Market& market, std::string_view id);
// Calls `visit` for each service that ends after this time, in order of arrival.
void for_each_service(Market& market, Time ending_after, const std::function<void(const Service&)>& visit);

// Replaces the terms of a service. It refuses, naming the reservations, if any would no longer be honoured.
void modify_service(Market& market, const Service& service, Additional additional = Additional::no);
// Removes a service. It refuses, naming the reservations, if any holds the service.
void withdraw_service(Market& market, std::string_view id);

}  // namespace paretopath::market
