// From a table of services into a market. Everything here throws InputError.
#pragma once

#include "paretopath/market/catalogue.h"
#include "paretopath/market/units.h"

namespace paretopath::market {

// A table of services, checked before any market is opened.
struct Advertisement {
    struct Row {
        Service service;    // in the table's units
        Decimal bandwidth;  // with all its decimals, which a smaller unit may have room for
        std::size_t line = 0;
    };

    std::string file;
    TimeForm form;
    std::vector<Row> rows;
    Units units;
    std::vector<std::string> notes;
};

Advertisement read_advertisement(const Graph& graph, const DateOptions& dates);

struct Advertised {
    std::vector<std::string> ids;  // a service without one gets its position
    std::vector<std::string> notes;
};

Advertised advertise(Market& market, const Advertisement& advertisement, Additional additional = Additional::no);

}  // namespace paretopath::market
