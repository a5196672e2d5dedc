// The one use of OpenMP: loops over a graph's links, while it is built.
#pragma once

#include <cstddef>
#include <functional>

namespace paretopath::inline base {

// Calls visit(begin, end) for ranges that make up `count` items. It must not throw.
// The caller keeps its CPUs, although under OMP_PROC_BIND entering a parallel region pins it.
void parallel_loop(std::size_t count, const std::function<void(std::size_t, std::size_t)>& visit);

// While it lives, the parallel loops of the calling thread use so many threads. The caller's own setting then returns.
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
