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

// A table of services, checked before any market is opened.
struct Advertisement {
    std::string file;
    TimeForm form;
    std::vector<Service> services;
    std::vector<std::size_t> lines;
    std::vector<std::string> notes;
};

Advertisement read_advertisement(const Graph& graph, const DateOptions& dates);
// Returns the services' ids. One without gets its position.
std::vector<std::string> advertise(Market& market, const Advertisement& advertisement);

Service find_service(Market& market, std::string_view id);
void for_each_service(Market& market, Time ending_after, const std::function<void(const Service&)>& visit);

// Both are refused, naming the reservations, if these would no longer be honoured.
void modify_service(Market& market, const Service& service);
void withdraw_service(Market& market, std::string_view id);

}  // namespace paretopath::market
