#include <fmt/format.h>

#include <map>

#include "paretopath/base/random.h"
#include "paretopath/market/advertisement.h"
#include "paretopath/market/audit.h"
#include "paretopath/market/planning.h"
#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

// A chain of three services, 0 - 1 - 2 - 3, kept minute by minute.
struct ChainModel {
    struct Booking {
        int first, last;  // services
        plan::Slot slot;
    };

    bool sound() const {
        for (int s = 0; s < 3; ++s) {
            for (Time t = 0; t < 50 * plan::kMinute; t += plan::kMinute) {
                if (free(s, t) < 0) return false;
            }
        }
        return true;
    }
    plan::Bandwidth free(int s, Time t) const {
        const auto at = [t](const plan::Slot& slot) { return slot.start <= t && t < slot.end ? slot.bandwidth : 0; };
        plan::Bandwidth left = at(services.at(s));
        for (const auto& [id, booking] : bookings)
            left -= booking.first <= s && s <= booking.last ? at(booking.slot) : 0;
        return left;
    }

    std::array<plan::Slot, 3> services;
    std::map<std::int64_t, Booking> bookings;
};

TEST(Market, RandomOperationsMatchAMinuteByMinuteModel) {
    const Scratch scratch;
    const std::filesystem::path file = scratch / "market.db";
    constexpr plan::Bandwidth kUnit = 1'000'000;
    ChainModel model;
    model.services.fill({0, 40 * plan::kMinute, 10 * kUnit});
    {
        market::Market market(file, market::Market::create);
        market::advertise(market, market::read_advertisement(
                                      graph_from("source,target,bandwidth,delay,cost,start,end\n0,1,10,1,1,0,40\n"
                                                 "1,2,10,1,1,0,40\n2,3,10,1,1,0,40\n"),
                                      {}));
        market.commit();
    }
    Random random(1, "market");
    std::map<std::pair<std::uint64_t, bool>, int> seen;
    for (int round = 0; round < 250; ++round) {
        const Time start = random.between(0, 35) * plan::kMinute;
        const plan::Slot slot{start, start + random.between(1, 10) * plan::kMinute, random.between(1, 6) * kUnit};
        const auto first = static_cast<int>(random.below(3));
        const auto last = static_cast<int>(random.between(first, 2));
        const std::uint64_t operation = model.bookings.empty() ? 0 : random.below(5);
        const auto some =
            std::next(model.bookings.begin(), static_cast<std::ptrdiff_t>(random.below(model.bookings.size())));
        ChainModel next = model;
        const auto attempt = [&] {
            market::Market market(file, market::Market::write);
            if (operation <= 1) {
                // The planner must agree with the booking on whether there is room.
                const Options request{{"bandwidth", plan::format_bandwidth(slot.bandwidth)},
                                      {"earliest", market.format(slot.start)},
                                      {"duration", market.format(slot.end - slot.start)}};
                const Graph graph = market::market_graph(market, solve::find_problem("plan").read(request));
                market::Reservation reservation{0, std::to_string(first), std::to_string(last + 1), slot, "", {}};
                for (int s = first; s <= last; ++s) reservation.services.push_back(std::to_string(s));
                next.bookings[0] = {first, last, slot};
                EXPECT_EQ(solve("plan", graph, query_of(graph, reservation.source, {reservation.target}), request)
                              .values()
                              .size(),
                          next.sound() ? 1U : 0U);
                market::book(market, reservation);
                next.bookings.emplace(reservation.id, next.bookings.extract(0).mapped());
            } else if (operation == 2) {
                market::Reservation reservation = market::find_reservation(market, some->first);
                next.bookings[some->first].slot = reservation.slot = slot;
                market::change_reservation(market, reservation);
            } else if (operation == 3) {
                next.bookings.erase(some->first);
                market::release(market, some->first);
            } else {
                market::Service service = market::find_service(market, std::to_string(first));
                next.services.at(first) =
                    service.slot = {random.between(0, 3) * plan::kMinute, random.between(37, 45) * plan::kMinute,
                                    random.between(7, 12) * kUnit};
                market::modify_service(market, service);
            }
            market.commit();
        };
        const bool accepted = refusal(attempt) == "accepted";
        ASSERT_EQ(accepted, next.sound()) << "round " << round;
        ++seen[{operation, accepted}];
        if (accepted) model = next;

        market::Market market(file, market::Market::read);
        const market::Service service = market::find_service(market, std::to_string(first));
        for (const plan::Slot& free : market::free_bandwidth(service, market::holds_on(market, service.number))) {
            for (Time t = free.start; t < free.end; t += plan::kMinute) ASSERT_EQ(free.bandwidth, model.free(first, t));
        }
    }
    EXPECT_EQ(seen.size(), 9U);  // every operation has succeeded, and all but a release have been refused
    market::Market market(file, market::Market::read);
    EXPECT_THAT(market::audit(market), testing::IsEmpty());
}

}  // namespace
}  // namespace paretopath::test
