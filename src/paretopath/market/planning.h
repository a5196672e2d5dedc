// From a market to the planner, and from the planner's answers back to the market.
#pragma once

#include "paretopath/base/options/request.h"
#include "paretopath/io/source.h"
#include "paretopath/market/reservations.h"
#include "paretopath/model/model.h"

namespace paretopath::market {

// Makes a graph of the services and reservations that end after --earliest, in the form that plan/services.h reads.
// Rows that have ended by then are never loaded.
Graph market_graph(Market& market, const Request& request);

// Books the first path of a complete answer, adds the field `reservation`, and returns the reservation's number. It
// books nothing for an answer of any other status.
std::optional<std::int64_t> reserve_first(Market& market, const Model& model, const PlanOptions& options,
                                          const Query& query, Answer& answer);

// Books a path of an answer that `plan --json` printed; both numbers count from 1. Throws Unavailable if the path no
// longer fits, or if its price or values have changed.
Reservation book_from_answer(Market& market, const io::Source& answers, std::size_t answer_number,
                             std::size_t path_number);

}  // namespace paretopath::market
