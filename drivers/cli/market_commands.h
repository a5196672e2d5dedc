// What the commands that use a market share.
#pragma once

#include "drivers/cli/commands.h"
#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/io/graph_files.h"
#include "paretopath/market/catalogue.h"
#include "paretopath/market/reservations.h"

namespace paretopath::cli {

// The fields of one line of output, such as a service or a reservation.
using OutputLine = std::vector<Field>;

OutputLine record_of(const market::Market& market, const market::Service& service);
OutputLine record_of(const market::Market& market, const market::Reservation& reservation);
std::string as_json_line(const OutputLine& record);

// Commits the market's transaction, and then prints. If printing fails, the InputError names the change, which has
// been made all the same.
void commit_and_print(market::Market& market, std::string_view change, const std::function<void()>& print_result);

Command market_list_command();
Command market_check_command();
Command market_simulate_command();

}  // namespace paretopath::cli
