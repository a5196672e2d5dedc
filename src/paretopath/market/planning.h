// From a market to the planner, and from the planner's answers back to the market.
#pragma once

#include "paretopath/base/options/request.h"
#include "paretopath/io/source.h"
#include "paretopath/market/reservations.h"
#include "paretopath/model/model.h"

namespace paretopath::market {

// The services and reservations that end after --earliest, as plan/services.h reads them. The past is not touched.
Graph market_graph(Market& market, const Request& request);

// Books the first path, if the answer is complete, and adds the field `reservation`. Returns its number.
std::optional<std::int64_t> reserve_first(Market& market, const Model& model, const PlanOptions& options,
                                          const Query& query, Answer& answer);

// Books a path of an answer that `plan --json` printed; both numbers count from 1.
// Throws Unavailable if it no longer fits, or if its price or values have changed.
Reservation book_from_answer(Market& market, const io::Source& answers, std::size_t answer_number,
                             std::size_t path_number);

}  // namespace paretopath::market
