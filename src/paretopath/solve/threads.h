// One budget of threads for OpenMP and oneTBB, which are never at work at the same time.
#pragma once

#include <omp.h>
#include <tbb/global_control.h>

#include "paretopath/base/machine.h"
#include "paretopath/base/options.h"

namespace paretopath {

inline constexpr OptionSpec kThreadsOption{"threads", OptionSpec::single, "N",
                                           "how many threads (default: the CPUs that the process may use)"};

class ThreadBudget {
public:
    explicit ThreadBudget(int count)
        : count_(count), tbb_(tbb::global_control::max_allowed_parallelism, static_cast<std::size_t>(count)) {
        omp_set_num_threads(count);
    }
    explicit ThreadBudget(const Options& options)
        : ThreadBudget(static_cast<int>(options.count("threads", 1, 4096, static_cast<std::uint64_t>(usable_cpus())))) {
    }

    int count() const { return count_; }

private:
    int count_;
    tbb::global_control tbb_;
};

}  // namespace paretopath
