// The one use of OpenMP: loops over a graph's links, while it is built.
#pragma once

#include <cstddef>
#include <functional>

namespace paretopath::inline base {

// Calls visit(begin, end) in parallel, for ranges that together make up `count` items. `visit` must not throw. The
// calling thread keeps its CPUs, although under OMP_PROC_BIND entering a parallel region pins it.
void parallel_loop(std::size_t count, const std::function<void(std::size_t, std::size_t)>& visit);

// While this object lives, the parallel loops of the calling thread use `count` threads. Afterwards the previous
// setting returns.
class LoopThreads {
public:
    explicit LoopThreads(int count);
    LoopThreads(const LoopThreads&) = delete;
    LoopThreads& operator=(const LoopThreads&) = delete;
    ~LoopThreads();

private:
    int before_;
};

}  // namespace paretopath::inline base
