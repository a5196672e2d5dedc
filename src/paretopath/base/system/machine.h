// What the process may use of the machine, and what it was built from.
#pragma once

#include <chrono>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace paretopath::inline base {

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
}

// The CPU time so far, of the calling thread or of all threads.
enum class CpuClock { thread, process };
double cpu_seconds(CpuClock clock);

// Adds the time from its construction to its destruction to a count of seconds.
class Stopwatch {
public:
    explicit Stopwatch(double& seconds) : seconds_(&seconds) {}
    Stopwatch(const Stopwatch&) = delete;
    Stopwatch& operator=(const Stopwatch&) = delete;
    ~Stopwatch() { *seconds_ += seconds_since(start_); }

private:
    double* seconds_;
    Clock::time_point start_ = Clock::now();
};

// The number of CPUs in the process's affinity mask, or the cgroup's quota if that is lower.
int usable_cpus();
std::string affinity_list();  // such as "0-3,8"
std::string host_name();
std::string cpu_name();  // such as "AMD EPYC", which a virtual machine may leave that vague
// Returns the numbers that tell the CPU's design, such as "family 26, model 2, stepping 1", or "unknown".
// Here and below, `root` stands in for "/" in tests.
std::string cpu_model(const std::filesystem::path& root = "/");

// Bytes that can still be allocated before the machine, a cgroup or `ulimit -v` runs out.
std::size_t available_memory(const std::filesystem::path& root = "/");
// Bytes that the machine has, or that a cgroup allows if that is less, whether or not they are in use.
std::size_t total_memory(const std::filesystem::path& root = "/");

struct BuildInfo {
    std::string_view version, commit, compiler, flags;
};
const BuildInfo& build_info();

}  // namespace paretopath::inline base
