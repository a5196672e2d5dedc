// One budget of threads for OpenMP and oneTBB, which are never at work at the same time.
#pragma once

#include <omp.h>
#include <tbb/global_control.h>

#include <cstddef>

#include "paretopath/base/system/machine.h"

namespace paretopath::solve {

// Sets the number of threads of OpenMP and of oneTBB. oneTBB's limit lasts while this object lives.
class ThreadBudget {
public:
    explicit ThreadBudget(int count)
        : count_(count), tbb_(tbb::global_control::max_allowed_parallelism, static_cast<std::size_t>(count)) {
        usable_cpus();  // which undoes the pinning by OMP_PROC_BIND, before any thread inherits it
        omp_set_num_threads(count);
    }

    int count() const { return count_; }

private:
    int count_;
    tbb::global_control tbb_;
};

}  // namespace paretopath::solve
