// The CPU's own counts of cycles, instructions and misses, through Linux's perf_event_open.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace paretopath::inline base {

inline constexpr std::array<std::string_view, 4> kEventNames{"cycles", "instructions", "cache_misses", "branch_misses"};
using EventCounts = std::array<double, kEventNames.size()>;

// Counts the events of the thread that constructs it, in user mode only.
class CpuEvents {
public:
    // A `type` and a `config` of perf_event_attr for each name.
    using Kinds = std::array<std::pair<std::uint32_t, std::uint64_t>, kEventNames.size()>;

    explicit CpuEvents(const Kinds& kinds);
    CpuEvents(const CpuEvents&) = delete;
    CpuEvents& operator=(const CpuEvents&) = delete;
    ~CpuEvents();

    static const CpuEvents& of_this_thread();

    // Why the system refused the counters. Empty if they work.
    const std::string& refusal() const { return refusal_; }
    // The counts so far. They are scaled up where other users of the CPU's counters took turns with these.
    EventCounts read() const;

private:
    std::array<int, kEventNames.size()> descriptors_{-1, -1, -1, -1};
    std::string refusal_;
};

}  // namespace paretopath::inline base
