#include "paretopath/base/system/cpu_events.h"

#include <linux/perf_event.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>

#include "paretopath/base/storage/file.h"

namespace paretopath::inline base {
namespace {

std::string why_refused() {
    if (errno == EACCES || errno == EPERM)
        return "the kernel forbids them (perf_event_paranoid is above 2, or a container blocks perf_event_open)";
    if (errno == ENOENT || errno == EOPNOTSUPP || errno == ENODEV)
        return "the kernel offers none for this CPU, as in many virtual machines";
    return "perf_event_open failed: " + system_message();
}

}  // namespace

CpuEvents::CpuEvents(const Kinds& kinds) {
    for (std::size_t i = 0; i < kinds.size() && refusal_.empty(); ++i) {
        perf_event_attr wanted{};
        wanted.size = sizeof wanted;
        wanted.type = kinds[i].first;
        wanted.config = kinds[i].second;
        wanted.read_format = PERF_FORMAT_GROUP | PERF_FORMAT_TOTAL_TIME_ENABLED | PERF_FORMAT_TOTAL_TIME_RUNNING;
        wanted.exclude_kernel = wanted.exclude_hv = 1;
        descriptors_[i] =
            static_cast<int>(syscall(SYS_perf_event_open, &wanted, 0, -1, descriptors_[0], PERF_FLAG_FD_CLOEXEC));
        if (descriptors_[i] < 0) refusal_ = why_refused();
    }
}

CpuEvents::~CpuEvents() {
    for (const int descriptor : descriptors_) {
        if (descriptor >= 0) close(descriptor);
    }
}

const CpuEvents& CpuEvents::of_this_thread() {
    thread_local const CpuEvents kEvents({{{PERF_TYPE_HARDWARE, PERF_COUNT_HW_CPU_CYCLES},
                                           {PERF_TYPE_HARDWARE, PERF_COUNT_HW_INSTRUCTIONS},
                                           {PERF_TYPE_HARDWARE, PERF_COUNT_HW_CACHE_MISSES},
                                           {PERF_TYPE_HARDWARE, PERF_COUNT_HW_BRANCH_MISSES}}});
    return kEvents;
}

EventCounts CpuEvents::read() const {
    struct {
        std::uint64_t members, enabled, running;
        std::array<std::uint64_t, kEventNames.size()> counts;
    } group{};
    EventCounts counts{};
    if (::read(descriptors_[0], &group, sizeof group) != sizeof group || group.running == 0) return counts;
    const double scale = static_cast<double>(group.enabled) / static_cast<double>(group.running);
    for (std::size_t i = 0; i < counts.size(); ++i) counts[i] = scale * static_cast<double>(group.counts[i]);
    return counts;
}

}  // namespace paretopath::inline base
