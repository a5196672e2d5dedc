#include "paretopath/base/system/machine.h"

#include <fmt/format.h>
#include <omp.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <limits>
#include <utility>
#include <vector>

#include "paretopath/base/text.h"

namespace paretopath::inline base {
namespace {

namespace fs = std::filesystem;

// What follows `key` on the first line that starts with it.
std::string line_after(const fs::path& file, std::string_view key) {
    std::ifstream stream(file);
    for (std::string line; std::getline(stream, line);) {
        if (line.starts_with(key)) return line.substr(key.size());
    }
    return {};
}

std::optional<std::uint64_t> number_after(const fs::path& file, std::string_view key = "", std::size_t word = 0) {
    const auto words = split(line_after(file, key), " \t");
    return word < words.size() ? parse_count(words[word]) : std::nullopt;
}

// The folders of this process's cgroups and of their ancestors, in both cgroup versions.
std::vector<fs::path> cgroup_folders(const fs::path& root, std::string_view controller) {
    std::vector<fs::path> folders;
    std::ifstream stream(root / "proc/self/cgroup");
    for (std::string line; std::getline(stream, line);) {
        const std::size_t first = line.find(':');
        const std::size_t second = line.find(':', first + 1);
        if (second == std::string::npos) continue;
        const std::string controllers = line.substr(first + 1, second - first - 1);
        if (!controllers.empty() && !contains(controllers, controller)) continue;
        folders.push_back(root / "sys/fs/cgroup" / controllers);
        for (const auto& part : split(line.substr(second + 1), "/")) folders.push_back(folders.back() / part);
    }
    return folders;
}

// OMP_PROC_BIND pins the first thread at start-up; OpenMP's places still hold the mask that the process was given.
cpu_set_t process_mask() {
    cpu_set_t mask;
    CPU_ZERO(&mask);
    sched_getaffinity(0, sizeof mask, &mask);
    for (int place = 0; place < omp_get_num_places(); ++place) {
        std::vector<int> cpus(static_cast<std::size_t>(omp_get_place_num_procs(place)));
        omp_get_place_proc_ids(place, cpus.data());
        for (const int cpu : cpus) CPU_SET(cpu, &mask);
    }
    return mask;
}

}  // namespace

double cpu_seconds(CpuClock clock) {
    timespec now{};
    clock_gettime(clock == CpuClock::thread ? CLOCK_THREAD_CPUTIME_ID : CLOCK_PROCESS_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

int usable_cpus() {
    static const int kCpus = [] {
        const cpu_set_t mask = process_mask();
        sched_setaffinity(0, sizeof mask, &mask);  // or every later thread inherits the pinning
        auto cpus = static_cast<std::uint64_t>(std::max(1, CPU_COUNT(&mask)));
        for (const fs::path& folder : cgroup_folders("/", "cpu")) {
            const bool unified = number_after(folder / "cpu.max").has_value();
            const auto quota = number_after(folder / (unified ? "cpu.max" : "cpu.cfs_quota_us"));
            const auto period = number_after(folder / (unified ? "cpu.max" : "cpu.cfs_period_us"), "", unified ? 1 : 0);
            if (quota > 0U && period > 0U) cpus = std::min(cpus, (*quota + *period - 1) / *period);
        }
        return static_cast<int>(cpus);
    }();
    return kCpus;
}

std::string affinity_list() {
    const cpu_set_t mask = process_mask();
    std::vector<std::string> runs;
    for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) {
        if (!CPU_ISSET(cpu, &mask)) continue;
        const int first = cpu;
        while (cpu + 1 < CPU_SETSIZE && CPU_ISSET(cpu + 1, &mask)) ++cpu;
        runs.push_back(first == cpu ? std::to_string(cpu) : fmt::format("{}-{}", first, cpu));
    }
    return join(runs, ",");
}

std::string host_name() {
    std::array<char, 256> name{};
    gethostname(name.data(), name.size() - 1);
    return name.data();
}

std::string cpu_name() {
    for (const char* key : {"model name", "CPU part"}) {
        const auto value = split(line_after("/proc/cpuinfo", key), ":");
        if (!value.empty()) return value.back();
    }
    return "unknown";
}

std::string cpu_model(const fs::path& root) {
    // The first three keys are those of x86, and the others those of ARM. The tab tells `model` from `model name`.
    constexpr auto kKeys = std::to_array<std::pair<std::string_view, std::string_view>>({
        {"cpu family", "family"},
        {"model\t", "model"},
        {"stepping", "stepping"},
        {"CPU implementer", "implementer"},
        {"CPU part", "part"},
    });
    std::vector<std::string> parts;
    for (const auto& [key, name] : kKeys) {
        const auto value = split(line_after(root / "proc/cpuinfo", key), ":");
        if (!value.empty()) parts.push_back(fmt::format("{} {}", name, value.back()));
    }
    return parts.empty() ? "unknown" : join(parts, ", ");
}

std::size_t total_memory(const fs::path& root) {
    std::uint64_t total = std::numeric_limits<std::uint64_t>::max();
    if (const auto kib = number_after(root / "proc/meminfo", "MemTotal:")) total = *kib * 1024;
    for (const fs::path& folder : cgroup_folders(root, "memory")) {
        for (const char* file : {"memory.max", "memory.high", "memory.limit_in_bytes"})
            total = std::min(total, number_after(folder / file).value_or(total));
    }
    return total;
}

std::size_t available_memory(const fs::path& root) {
    std::uint64_t room = std::numeric_limits<std::uint64_t>::max();
    const auto narrow = [&](std::uint64_t limit, std::uint64_t used) {
        room = std::min(room, limit - std::min(limit, used));
    };
    if (const auto kib = number_after(root / "proc/meminfo", "MemAvailable:")) narrow(*kib * 1024, 0);
    for (const fs::path& folder : cgroup_folders(root, "memory")) {
        // File pages are left out of what is used: the kernel drops them before it kills.
        const auto in_use = [&](std::string_view key) { return number_after(folder / "memory.stat", key).value_or(0); };
        // Past memory.high the kernel does not kill, but without swap it brings the process to a crawl.
        for (const char* file : {"memory.max", "memory.high"}) {
            if (const auto limit = number_after(folder / file)) narrow(*limit, in_use("anon ") + in_use("shmem "));
        }
        if (const auto limit = number_after(folder / "memory.limit_in_bytes")) {
            narrow(*limit, in_use("total_rss ") + in_use("total_shmem "));
        }
    }
    if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
        narrow(limit.rlim_cur, number_after(root / "proc/self/status", "VmSize:").value_or(0) * 1024);
    }
    return room;
}

}  // namespace paretopath::inline base
