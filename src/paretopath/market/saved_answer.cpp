// Booking from an answer that was printed earlier.
#include <nlohmann/json.hpp>

#include "paretopath/base/text.h"
#include "paretopath/market/catalogue.h"
#include "paretopath/market/planning.h"

namespace paretopath::market {
namespace {

std::string text_of(const nlohmann::json& value) { return value.is_string() ? value.get<std::string>() : value.dump(); }

void require_unchanged(std::string_view what, const nlohmann::json& then, double now) {
    if (std::abs(then.get<double>() - now) <= 1e-12 * now) return;
    throw Unavailable(fmt::format("the path's {} has changed from {} to {:.15g}; plan again", what, then.dump(), now));
}

// The sums among the criteria and the limited columns.
void require_same_values(Market& market, const nlohmann::json& answer, const nlohmann::json& path,
                         const Reservation& booked) {
    nlohmann::json sums = path.value("limited", nlohmann::json::object());
    for (std::size_t c = 0; c < answer.at("criteria").size(); ++c) {
        if (answer.at("kinds").at(c) == "sum") sums[text_of(answer.at("criteria").at(c))] = path.at("values").at(c);
    }
    for (const auto& [name, then] : sums.items()) {
        const auto member = same_word(name, "delay")    ? &Service::delay
                            : same_word(name, "energy") ? &Service::energy
                                                        : nullptr;
        if (member == nullptr) continue;  // the price covers the cost
        double now = 0;
        for (const std::string& id : booked.services)
            now += parse_decimal(find_service(market, id).*member).value_or(Decimal{}).approximate();
        require_unchanged(name, then, now);
    }
}

Reservation book_path(Market& market, const nlohmann::json& answer, const nlohmann::json& path) {
    const auto time = [&](const char* name) {
        return market.time(plan::TimeReader({}).read(text_of(path.at(name))), name, {});
    };
    Reservation reservation{
        .source = answer.at("source").get<std::string>(),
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
    require_unchanged("price", path.at("price"), parse_non_negative(reservation.price, "the price").approximate());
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
