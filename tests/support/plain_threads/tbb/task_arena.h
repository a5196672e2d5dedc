// How many threads a loop has, and which of them the caller is. See ../README.md.
#pragma once

#include <utility>

#include "global_control.h"

namespace tbb {
namespace detail {

// A thread's place in its arena. Outside of any the size is 0.
struct Seat {
    int index = 0, arena_size = 0;
};

inline thread_local Seat seat;

class Seated {
public:
    explicit Seated(Seat taken) : before_(std::exchange(seat, taken)) {}
    Seated(const Seated&) = delete;
    Seated& operator=(const Seated&) = delete;
    ~Seated() { seat = before_; }

private:
    Seat before_;
};

}  // namespace detail

class task_arena {
public:
    explicit task_arena(int threads) : threads_(threads) {}

    template <class Work>
    auto execute(const Work& work) const {
        const detail::Seated first({0, threads_});
        return work();
    }

private:
    int threads_;
};

namespace this_task_arena {

inline int current_thread_index() { return detail::seat.index; }

inline int max_concurrency() {
    if (detail::seat.arena_size > 0) return detail::seat.arena_size;
    return static_cast<int>(global_control::active_value(global_control::max_allowed_parallelism));
}

// A thread that waits here never takes up other tasks, so all work is isolated.
template <class Work>
auto isolate(const Work& work) {
    return work();
}

}  // namespace this_task_arena
}  // namespace tbb
