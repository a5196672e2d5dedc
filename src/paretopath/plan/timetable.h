// When each service is valid, and how much of it is booked.
#pragma once

#include "paretopath/plan/amounts.h"

namespace paretopath::plan {

// Both ends are included.
struct Window {
    Time first = 0, last = 0;
};

struct Demand {
    Bandwidth bandwidth = 0;
    Time duration = 0;
    Window starts;
};

// Bandwidth during [start, end): what a service offers, or a reservation takes of it.
struct Slot {
    Time start = 0, end = 0;
    Bandwidth bandwidth = 0;
};

// What is booked of one service.
class BookedLoad {
public:
    struct Stretch {
        Time from;
        Bandwidth booked;
    };

    void add(const Slot& booking);
    void forget_before(Time time);
    // From the stretch in force at `time` on. Nothing is booked before the first stretch, nor from the last.
    std::span<const Stretch> from(Time time) const;

private:
    std::size_t split_at(Time time);

    std::vector<Stretch> stretches_;
};

class Timetable {
public:
    using Booking = std::pair<LinkId, Slot>;

    Timetable() = default;
    Timetable(std::vector<Slot> services, std::span<const Booking> bookings);

    const Slot& service(LinkId link) const { return services_[link]; }
    std::size_t size() const { return services_.size(); }

    Timetable without_bookings() const { return {services_, {}}; }

    void book(std::span<const LinkId> path, const Slot& booking);
    // Frees what is recorded of these services before that time.
    void forget_before(Time time, std::span<const LinkId> links);

    // Appends, in order, the windows of the starts at which the service can carry the demand.
    // Costs a binary search, and the stretches that the demand overlaps.
    void append_starts(LinkId link, const Demand& demand, std::vector<Window>& out) const;
    // Those at which a whole path can.
    std::vector<Window> starts(std::span<const LinkId> path, const Demand& demand) const;

    // A time step lasts while no service or reservation starts or ends. These are the window's first instant and the
    // later boundaries in it: the only starts worth trying (Bhat et al., Lemma 2).
    std::vector<Time> step_starts(Window window) const;
    const std::vector<Time>& boundaries() const { return boundaries_; }

private:
    std::vector<Slot> services_;
    std::vector<BookedLoad> loads_;
    std::vector<Time> boundaries_;
};

std::vector<Window> intersect(std::span<const Window> a, std::span<const Window> b);

}  // namespace paretopath::plan
