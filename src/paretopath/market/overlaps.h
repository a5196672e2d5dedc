// Keeps one service from being on offer twice, which would sell its bandwidth twice.
//
// An id says which service a row is. Without one, a row cannot be told from another of the same provider that joins
// the same nodes at the same time, even if their terms differ: it may be that service at a new price. So the market
// refuses to hold both, unless one table lists both or the user says that the later one is additional.
#pragma once

#include "paretopath/market/catalogue.h"

namespace paretopath::market {

// Checks a new service, whose id is empty if it has none, against the market's services up to the number `last`.
// Throws InputError if it may be one of them.
void refuse_repetition(Market& market, const Service& service, std::int64_t last);

// Checks a change to a service. Throws InputError if the service would newly overlap another that it cannot be told
// from.
void refuse_new_overlap(Market& market, const Service& before, const Service& after);

}  // namespace paretopath::market
