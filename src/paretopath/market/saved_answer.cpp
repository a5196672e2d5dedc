// Booking from an answer that was printed earlier.
#include <nlohmann/json.hpp>

#include "paretopath/base/text.h"
#include "paretopath/market/catalogue.h"
#include "paretopath/market/planning.h"

namespace paretopath::market {
namespace {

std::string text_of(const nlohmann::json& value) { return value.is_string() ? value.get<std::string>() : value.dump(); }

double approximately(std::string_view number) { return parse_decimal(number).value_or(Decimal{}).approximate(); }

// How far `plan` may have rounded one service's value. It rounds a column whose sums would not fit 61 bits otherwise,
// which costs less than 1e-17 of the column's total.
double rounding_of(Market& market, std::string_view quantity) {
    auto totals = market.database().query(
        "SELECT total(CASE ? WHEN 'cost' THEN cost WHEN 'delay' THEN delay ELSE energy END) FROM services",
        std::string(quantity));
    totals.next();
    return 1e-17 * approximately(totals.text(0));
}

// Throws Unavailable if a value of the saved answer, `then`, differs from its present value by more than rounding
// explains. `now` is `factor` times the sum of the quantity along the booked path.
void require_unchanged(Market& market, const Reservation& booked, std::string_view what, const nlohmann::json& then,
                       double now, std::string_view quantity, double factor = 1) {
    const double change = std::abs(then.get<double>() - now) - 1e-12 * now;  // both have been through a double
    if (change <= 0 || change <= factor * static_cast<double>(booked.services.size()) * rounding_of(market, quantity))
        return;
    throw Unavailable(fmt::format("the path's {} has changed from {} to {:.15g}; plan again", what, then.dump(), now));
}

// Checks that the saved path's sums of delay and energy, as criteria or as limited columns, still hold.
void require_same_values(Market& market, const nlohmann::json& answer, const nlohmann::json& path,
                         const Reservation& booked) {
    nlohmann::json sums = path.value("limited", nlohmann::json::object());
    for (std::size_t c = 0; c < answer.at("criteria").size(); ++c) {
        if (answer.at("kinds").at(c) == "sum") sums[text_of(answer.at("criteria").at(c))] = path.at("values").at(c);
    }
    for (const auto& [name, then] : sums.items()) {
        const std::string quantity = lower(without_unit(name));
        const auto member = quantity == "delay" ? &Service::delay : quantity == "energy" ? &Service::energy : nullptr;
        if (member == nullptr) continue;  // the price covers the cost
        double now = 0;
        for (const std::string& id : booked.services) now += approximately(find_service(market, id).*member);
        require_unchanged(market, booked, name, then, now, quantity);
    }
}

Reservation book_path(Market& market, const nlohmann::json& answer, const nlohmann::json& path) {
    const auto time = [&](const char* name) {
        return market.time(plan::TimeReader({}).read(text_of(path.at(name))), name, {});
    };
    Reservation reservation{
        .source = path.value("source", answer.at("source").get<std::string>()),  // with several, a path has its own
        .target = path.at("target").get<std::string>(),
        .slot = {time("start"), time("end"),
                 plan::exact_bandwidth(parse_non_negative(text_of(answer.at("bandwidth")), "bandwidth"))},
        .services = path.at("services").get<std::vector<std::string>>()};
    if (reservation.slot.end <= reservation.slot.start) fail("the path does not end after its start");
    for (const std::string& id : reservation.services) {
        if (market.database().number("SELECT count(*) FROM services WHERE id = ?", id) == 0)
            throw Unavailable(fmt::format("the service {} is not on offer", quote(id)));
    }
    book(market, reservation);
    const plan::Slot& slot = reservation.slot;
    const std::string unit_price = plan::Tariff(slot.bandwidth, slot.end - slot.start).price(1, 0);
    require_unchanged(market, reservation, "price", path.at("price"), approximately(reservation.price), "cost",
                      approximately(unit_price));
    require_same_values(market, answer, path, reservation);
    return reservation;
}

}  // namespace

Reservation book_from_answer(Market& market, const io::Source& answers, std::size_t answer_number,
                             std::size_t path_number) {
    // A line for each answer, unless a tool has spread one answer over many.
    std::string_view text = answers.text;
    std::size_t line = 1;
    if (answer_number > 1 || !nlohmann::json::accept(text)) {
        io::Lines lines(answers);
        for (std::size_t seen = 0; seen < answer_number; ++seen) {
            if (!lines.next_content("")) fail("{}: there are only {} answers in it", answers.name, seen);
        }
        text = lines.text();
        line = lines.number();
    }
    try {
        const nlohmann::json answer = nlohmann::json::parse(text);
        const nlohmann::json& paths = answer.at("paths");
        if (path_number > paths.size()) fail("there is no path {}; the answer has {}", path_number, paths.size());
        return book_path(market, answer, paths.at(path_number - 1));
    } catch (const nlohmann::json::exception& error) {
        const std::string_view cause = error.what();
        fail_at(answers.name, line, "this is not an answer of `plan --json`:{}", cause.substr(cause.find(']') + 1));
    } catch (const Unavailable&) {
        throw;
    } catch (const InputError& error) {
        fail_at(answers.name, line, "{}", error.what());
    }
}

}  // namespace paretopath::market
