// A graph's links as services: its columns `bandwidth`, `start` and `end`, and what a market has booked of them.
#pragma once

#include "paretopath/plan/timetable.h"

namespace paretopath::plan {

// A market hands its reservations over in this column: start, end and bandwidth of each, in the library's units.
inline constexpr std::string_view kBookedColumn = "(booked)";

struct Services {
    TimeForm form;  // of the first time
    std::vector<Slot> slots;
    std::vector<Timetable::Booking> bookings;
};

// Throws InputError with the line at fault.
Services read_services(const Graph& graph, const DateOptions& dates);

// By the column `one_way`, which `market list --csv` writes.
bool is_one_way(const Graph& graph, LinkId link);

// The cell in the column `id`, or else the link's position.
std::string service_name(const Graph& graph, LinkId link);

// Throws InputError, with the nearest names, unless --provider and --exclude-provider name only these.
void require_providers(const PlanOptions& options, std::span<const std::string> known);

}  // namespace paretopath::plan
