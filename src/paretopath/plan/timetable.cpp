#include "paretopath/plan/timetable.h"

#include <algorithm>
#include <cassert>

namespace paretopath::plan {

std::size_t BookedLoad::split_at(Time time) {
    auto at = std::ranges::lower_bound(stretches_, time, {}, &Stretch::from);
    if (at == stretches_.end() || at->from != time)
        at = stretches_.insert(at, {time, at == stretches_.begin() ? 0 : std::prev(at)->booked});
    return static_cast<std::size_t>(at - stretches_.begin());
}

void BookedLoad::add(const Slot& booking) {
    const std::size_t first = split_at(booking.start);
    const std::size_t end = split_at(booking.end);
    for (std::size_t i = first; i < end; ++i) stretches_[i].booked += booking.bandwidth;
}

std::span<const BookedLoad::Stretch> BookedLoad::from(Time time) const {
    const auto later = std::ranges::upper_bound(stretches_, time, {}, &Stretch::from);
    return {later == stretches_.begin() ? later : std::prev(later), stretches_.end()};
}

void BookedLoad::forget_before(Time time) {
    stretches_.erase(stretches_.begin(), stretches_.end() - static_cast<std::ptrdiff_t>(from(time).size()));
}

Timetable::Timetable(std::vector<Slot> services, std::span<const Booking> bookings)
    : services_(std::move(services)), loads_(services_.size()) {
    for (const Slot& service : services_) boundaries_.insert(boundaries_.end(), {service.start, service.end});
    std::vector<Booking> in_order(bookings.begin(), bookings.end());  // so that stretches are added near the end
    std::ranges::sort(in_order, {},
                      [](const Booking& booking) { return std::pair(booking.first, booking.second.start); });
    for (const auto& [link, booking] : in_order) {
        loads_[link].add(booking);
        boundaries_.insert(boundaries_.end(), {booking.start, booking.end});
    }
    std::ranges::sort(boundaries_);
    boundaries_.erase(std::unique(boundaries_.begin(), boundaries_.end()), boundaries_.end());
}

void Timetable::book(std::span<const LinkId> path, const Slot& booking) {
    assert(!starts(path, {booking.bandwidth, booking.end - booking.start, {booking.start, booking.start}}).empty());
    for (const LinkId link : path) loads_[link].add(booking);
    for (const Time time : {booking.start, booking.end}) {
        const auto at = std::ranges::lower_bound(boundaries_, time);
        if (at == boundaries_.end() || *at != time) boundaries_.insert(at, time);
    }
}

void Timetable::forget_before(Time time, std::span<const LinkId> links) {
    for (const LinkId link : links) loads_[link].forget_before(time);
    // Only once half are past, so that each boundary is moved a constant number of times.
    if (!boundaries_.empty() && boundaries_[boundaries_.size() / 2] < time)
        boundaries_.erase(boundaries_.begin(), std::ranges::lower_bound(boundaries_, time));
}

void Timetable::append_starts(LinkId link, const Demand& demand, std::vector<Window>& out) const {
    const Slot& offer = services_[link];
    Time first = std::max(offer.start, demand.starts.first);
    const Time last = std::min(offer.end - demand.duration, demand.starts.last);
    if (offer.bandwidth < demand.bandwidth || first > last) return;
    bool blocked = false;
    for (const BookedLoad::Stretch& stretch : loads_[link].from(first)) {
        if (stretch.from >= last + demand.duration) break;
        const bool full = stretch.booked > offer.bandwidth - demand.bandwidth;
        if (full && !blocked && stretch.from - demand.duration >= first)
            out.push_back({first, stretch.from - demand.duration});
        if (blocked && !full) first = stretch.from;
        blocked = full;
    }
    if (!blocked && first <= last) out.push_back({first, last});
}

std::vector<Window> Timetable::starts(std::span<const LinkId> path, const Demand& demand) const {
    std::vector<Window> common{demand.starts};
    std::vector<Window> own;
    for (const LinkId link : path) {
        own.clear();
        append_starts(link, demand, own);
        common = intersect(common, own);
    }
    return common;
}

std::vector<Time> Timetable::step_starts(Window window) const {
    std::vector<Time> times{window.first};
    times.insert(times.end(), std::ranges::upper_bound(boundaries_, window.first),
                 std::ranges::upper_bound(boundaries_, window.last));
    return times;
}

std::vector<Window> intersect(std::span<const Window> a, std::span<const Window> b) {
    std::vector<Window> common;
    while (!a.empty() && !b.empty()) {
        const Window both{std::max(a[0].first, b[0].first), std::min(a[0].last, b[0].last)};
        if (both.first <= both.last) common.push_back(both);
        std::span<const Window>& ends_first = a[0].last < b[0].last ? a : b;
        ends_first = ends_first.subspan(1);
    }
    return common;
}

}  // namespace paretopath::plan
