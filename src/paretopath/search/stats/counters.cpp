#include "paretopath/search/stats/counters.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace paretopath::inline search {
namespace {

thread_local const CpuEvents* counted_events = nullptr;

}  // namespace

void Spent::add(const Spent& other, double factor) {
    seconds += factor * other.seconds;
    for (std::size_t i = 0; i < events.size(); ++i) events[i] += factor * other.events[i];
}

Counters& Counters::operator+=(const Counters& other) {
    const std::uint64_t peak = std::max(peak_bytes, other.peak_bytes);
    for (const auto& field : kCountFields) this->*field.member += other.*field.member;
    for (std::size_t phase = 0; phase < phases.size(); ++phase) phases[phase].add(other.phases[phase]);
    seconds_dominance += other.seconds_dominance;
    sets.insert(sets.end(), other.sets.begin(), other.sets.end());
    peak_bytes = peak;
    search_threads = std::max(search_threads, other.search_threads);
    if (other.strategy != RecordedStrategy::none) strategy = other.strategy;
    note_plan(other.plans);
    return *this;
}

void Counters::add_side_by_side(std::span<const Counters> threads, double seconds) {
    Counters all;
    for (const Counters& thread : threads) all += thread;
    const std::span timed = std::span(all.phases).first(kPhaseNames.size());
    double in_phases = 0;
    for (const Spent& phase : timed) in_phases += phase.seconds;
    for (Spent& phase : timed) phase.seconds *= in_phases > seconds ? seconds / in_phases : 1;
    *this += all;
}

void Counters::note_plan(std::string_view plan) {
    if (plans.find(plan) == std::string::npos) plans.append(plans.empty() ? "" : "; then ").append(plan);
}

std::vector<std::pair<std::string, double>> Counters::named_events() const {
    std::vector<std::pair<std::string, double>> named;
    for (std::size_t event = 0; has_events && event < kEventNames.size(); ++event) {
        for (std::size_t phase = 0; phase < kPhaseNames.size(); ++phase)
            named.emplace_back(fmt::format("{}_{}", kEventNames[event], kPhaseNames[phase]),
                               phases[phase].events[event]);
    }
    return named;
}

PhaseTimer::Counting::Counting(const CpuEvents* events) : hidden_(counted_events) { counted_events = events; }

PhaseTimer::Counting::~Counting() { counted_events = hidden_; }

PhaseTimer::PhaseTimer(Counters& counters, Phase phase) : spent_(&counters[phase]) {
    if (counted_events != nullptr) events_at_start_ = counted_events->read();
}

PhaseTimer::~PhaseTimer() {
    if (counted_events != nullptr) {
        spent_->add({0, counted_events->read()});
        spent_->add({0, events_at_start_}, -1);
    }
    spent_->seconds += seconds_since(start_);
}

}  // namespace paretopath::inline search
