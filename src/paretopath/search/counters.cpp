#include "paretopath/search/counters.h"

#include <algorithm>
#include <bit>

namespace paretopath::inline search {

Counters& Counters::operator+=(const Counters& other) {
    const std::uint64_t peak = std::max(peak_bytes, other.peak_bytes);
    for (const auto& field : kCountFields) this->*field.member += other.*field.member;
    for (const auto& field : kPhaseFields) this->*field.member += other.*field.member;
    for (std::size_t bin = 0; bin < kHistogramBins; ++bin) front_sizes[bin] += other.front_sizes[bin];
    peak_bytes = peak;
    search_threads = std::max(search_threads, other.search_threads);
    note_plan(other.plans);
    return *this;
}

void Counters::add_side_by_side(std::span<const Counters> threads, double seconds) {
    Counters all;
    for (const Counters& thread : threads) all += thread;
    double in_phases = 0;
    for (const auto& field : kPhaseFields) in_phases += all.*field.member;
    for (const auto& field : kPhaseFields) all.*field.member *= in_phases > seconds ? seconds / in_phases : 1;
    *this += all;
}

void Counters::note_plan(std::string_view plan) {
    if (plans.find(plan) == std::string::npos) plans.append(plans.empty() ? "" : "; then ").append(plan);
}

void Counters::count_front(std::size_t size) {
    if (size > 0) ++front_sizes[std::min<std::size_t>(std::bit_width(size), kHistogramBins) - 1];
}

}  // namespace paretopath::inline search
