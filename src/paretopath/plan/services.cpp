#include "paretopath/plan/services.h"

#include <algorithm>
#include <charconv>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/io/units.h"

namespace paretopath::plan {
namespace {

void append_bookings(const Column& column, LinkId link, std::vector<Timetable::Booking>& bookings) {
    const std::string cell = column.cell(link);
    for (std::string_view rest = cell; !trim(rest).empty();) {
        Slot slot;
        for (std::int64_t* part : {&slot.start, &slot.end, &slot.bandwidth}) {
            const std::string_view word = take_word(rest);
            if (std::from_chars(word.data(), word.data() + word.size(), *part).ec != std::errc{})
                column.reject(link, "this name is kept for a market's reservations");
        }
        if (slot.start >= slot.end || slot.bandwidth < 0) column.reject(link, "a reservation is damaged");
        bookings.emplace_back(link, slot);
    }
}

}  // namespace

Services read_services(const Graph& graph, const DateOptions& dates) {
    const Column bandwidth = numeric_column(graph, "bandwidth");
    const Column& start = graph.column("start");
    const Column& end = graph.column("end");
    const Column* booked = graph.find_column(kBookedColumn);
    TimeReader reader(dates);
    for (const Column* column : {&start, &end}) {
        if (const std::string unit = io::unit_of(*column); !unit.empty())
            fail("{}: column {} is in {}, but times are dates or minutes without a unit", graph.file,
                 quote(column->name), unit);
        for (LinkId link = 0; link < column->text.size(); ++link) reader.observe(column->text[link]);
    }
    std::optional<TimeForm> form;
    const auto time_in = [&](const Column& column, LinkId link) {
        const std::int64_t number = column.values[link];
        try {
            if (number == Column::kNoNumber && column.cell(link).empty()) fail("the time is missing");
            if (number == Column::kNoNumber && !column.gap_cause.empty()) fail("{}", column.gap_cause);
            const Moment moment = number != Column::kNoNumber ? reader.read(Decimal{number, -column.decimals})
                                                              : reader.read(column.text[link]);
            if (!form) form = moment.form;
            if (moment.form.kind != form->kind) require_same_kind(moment.form.kind, form->kind, column.cell(link));
            return moment.time;
        } catch (const InputError& error) {
            column.reject(link, error.what());
        }
    };
    Services services;
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        const auto offered = bandwidth.number(link).scaled(kBandwidthDecimals, Rounding::down);
        if (!offered) bandwidth.reject(link, "the bandwidth is above 9e12; use a larger unit");
        const Slot& slot = services.slots.emplace_back(Slot{time_in(start, link), time_in(end, link), *offered});
        if (slot.end <= slot.start)
            end.reject(link,
                       fmt::format("{} is not after the start, {}", quote(end.cell(link)), quote(start.cell(link))));
        if (booked != nullptr) append_bookings(*booked, link, services.bookings);
    }
    services.form = form.value_or(TimeForm{});
    return services;
}

bool is_one_way(const Graph& graph, LinkId link) {
    const Column* column = graph.find_column("one_way");
    if (column == nullptr) return false;
    const std::string cell = lower(column->cell(link));
    if (cell == "true" || cell == "1") return true;
    if (!cell.empty() && cell != "false" && cell != "0") column->reject(link, quote(cell) + " is not true or false");
    return false;
}

std::string service_name(const Graph& graph, LinkId link) {
    const Column* ids = graph.find_column("id");
    const std::string id = ids != nullptr ? ids->cell(link) : "";
    return id.empty() ? std::to_string(graph.position(link)) : id;
}

void require_providers(const PlanOptions& options, std::span<const std::string> known) {
    for (const bool excluded : {false, true}) {
        for (const std::string& name : excluded ? options.excluded_providers : options.providers) {
            if (std::ranges::none_of(known, [&](const std::string& other) { return same_word(name, other); }))
                fail("{}: no service is from {}{}", excluded ? "--exclude-provider" : "--provider", quote(name),
                     did_you_mean(name, known));
        }
    }
}

}  // namespace paretopath::plan
