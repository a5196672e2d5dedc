// The process's limit on threads. See ../README.md.
#pragma once

#include <atomic>
#include <cstddef>

namespace tbb {

class global_control {
public:
    enum parameter { max_allowed_parallelism };

    global_control(parameter /*limited*/, std::size_t threads)
        : before_(limit_.exchange(threads, std::memory_order_relaxed)) {}
    global_control(const global_control&) = delete;
    global_control& operator=(const global_control&) = delete;
    ~global_control() { limit_.store(before_, std::memory_order_relaxed); }

    static std::size_t active_value(parameter /*limited*/) { return limit_.load(std::memory_order_relaxed); }

private:
    static inline std::atomic<std::size_t> limit_ = 4;  // however few CPUs there are
    std::size_t before_;
};

}  // namespace tbb
