// What the process may use of the machine, and what it was built from.
#pragma once

#include <chrono>
#include <cstddef>
#include <ctime>
#include <filesystem>
#include <string>
#include <string_view>

namespace paretopath::inline base {

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
}

// Tells threads that wait for each other by spinning when they do not have a CPU each.
class CpuWatch {
public:
    // Whether the process has had far less CPU time than these threads should, for some time on end.
    bool starved(int threads);

private:
    Clock::time_point wall_ = Clock::now();
    std::clock_t used_ = std::clock();
    int lean_spans_ = 0;
};

// CPUs in the affinity mask, cut to the cgroup's quota.
int usable_cpus();
std::string affinity_list();  // such as "0-3,8"
std::string host_name();
std::string cpu_model();

// Bytes that can still be allocated before the machine, a cgroup or `ulimit -v` runs out.
// `root` stands in for "/" in tests.
std::size_t available_memory(const std::filesystem::path& root = "/");

struct BuildInfo {
    std::string_view version, commit, compiler, flags;
};
const BuildInfo& build_info();

}  // namespace paretopath::inline base
