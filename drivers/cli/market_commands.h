// What the files of `market` share.
#pragma once

#include "drivers/cli/commands.h"
#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/io/graph_files.h"
#include "paretopath/market/catalogue.h"
#include "paretopath/market/reservations.h"

namespace paretopath::cli {

using Record = std::vector<Field>;

Record record_of(const market::Market& market, const market::Service& service);
Record record_of(const market::Market& market, const market::Reservation& reservation);
std::string as_json_line(const Record& record);

Command market_list_command();
Command market_check_command();
Command market_simulate_command();

}  // namespace paretopath::cli
