// A graph's links as services: its columns `bandwidth`, `start` and `end`, and what a market has booked of them.
#pragma once

#include "paretopath/plan/timetable.h"

namespace paretopath::plan {

// The column in which a market hands over each service's reservations: the start, end and bandwidth of each, in
// milliseconds and millionths.
inline constexpr std::string_view kBookedColumn = "(booked)";

struct Services {
    TimeForm form;            // how the table's first time is written
    std::vector<Slot> slots;  // by link
    std::vector<Timetable::Booking> bookings;
};

// Reads each link's validity, bandwidth and bookings. Throws InputError with the line at fault.
Services read_services(const Graph& graph, const DateOptions& dates);

// Whether the column `one_way`, which `market list --csv` writes, marks the service as one-way.
bool is_one_way(const Graph& graph, LinkId link);

// The name of a service in answers: its cell in the column `id`, or else the link's position.
std::string service_name(const Graph& graph, LinkId link);

// Checks that --provider and --exclude-provider name only `known` providers. Throws InputError, with the nearest
// names.
void require_providers(const PlanOptions& options, std::span<const std::string> known);

}  // namespace paretopath::plan
