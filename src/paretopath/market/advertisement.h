// Imports a table of services into a market. Both functions throw InputError.
#pragma once

#include "paretopath/market/catalogue.h"
#include "paretopath/market/units.h"

namespace paretopath::market {

// One row of a table of services.
struct AdvertisedService {
    Service service;    // in the table's units
    Decimal bandwidth;  // with all its decimals, which a smaller unit may have room for
    std::size_t line = 0;
};

// A table of services, checked before any market is opened.
struct Advertisement {
    std::string file;
    TimeForm form;
    std::vector<AdvertisedService> rows;
    Units units;
    std::vector<std::string> notes;
};

// Reads a graph's links as services, and checks all that can be checked without the market.
Advertisement read_advertisement(const Graph& graph, const DateOptions& dates);

struct Advertised {
    std::vector<std::string> ids;  // of the new services; one that came without an id gets its position
    std::vector<std::string> notes;
};

// Adds the services to the market, converted to its units. It refuses an id that is taken, and unless `additional`
// says yes, a service that the market may have already (overlaps.h).
Advertised advertise(Market& market, const Advertisement& advertisement, Additional additional = Additional::no);

}  // namespace paretopath::market
