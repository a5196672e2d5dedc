// When each service is valid, and how much of it is booked.
#pragma once

#include "paretopath/plan/amounts.h"

namespace paretopath::plan {

// An interval of start times, both ends included.
struct Window {
    Time first = 0, last = 0;
};

// What a request needs of every service on its path: this bandwidth for this duration, from one start in the window.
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

// The booked bandwidth of one service, as a step function of time.
class BookedLoad {
public:
    // The bandwidth that is booked from a time on, until the next stretch begins.
    struct Stretch {
        Time from;
        Bandwidth booked;
    };

    void add(const Slot& booking);
    void forget_before(Time time);
    // The stretches from the one that holds `time` on. Nothing is booked before the first stretch, nor in the last.
    std::span<const Stretch> from(Time time) const;

private:
    // Makes a stretch begin at this time, and returns its index.
    std::size_t split_at(Time time);

    std::vector<Stretch> stretches_;
};

// Tells at which starts a service or a path can carry a demand.
class Timetable {
public:
    using Booking = std::pair<LinkId, Slot>;

    Timetable() = default;
    Timetable(std::vector<Slot> services, std::span<const Booking> bookings);

    const Slot& service(LinkId link) const { return services_[link]; }
    std::size_t size() const { return services_.size(); }

    Timetable without_bookings() const { return {services_, {}}; }

    // Books the slot on each service of a path, which must have room for it.
    void book(std::span<const LinkId> path, const Slot& booking);
    // Discards the bookings of these services before that time, which no later demand may ask about.
    void forget_before(Time time, std::span<const LinkId> links);

    // Appends, in order, the windows of the starts at which the service can carry the demand. It costs a binary
    // search, and a step for each stretch that the demand overlaps.
    void append_starts(LinkId link, const Demand& demand, std::vector<Window>& out) const;
    // The windows of the starts at which all services of a path can carry the demand.
    std::vector<Window> starts(std::span<const LinkId> path, const Demand& demand) const;

    // The first instant of each time step in the window. A time step lasts while no service or reservation starts or
    // ends, so these are the only starts worth trying (Bhat et al., Lemma 2).
    std::vector<Time> step_starts(Window window) const;
    const std::vector<Time>& boundaries() const { return boundaries_; }

private:
    std::vector<Slot> services_;
    std::vector<BookedLoad> loads_;
    std::vector<Time> boundaries_;
};

// The intersection of two lists of sorted, disjoint windows.
std::vector<Window> intersect(std::span<const Window> a, std::span<const Window> b);

}  // namespace paretopath::plan
