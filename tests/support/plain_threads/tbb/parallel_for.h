// A loop over the threads of the caller's arena. See ../README.md.
#pragma once

#include <algorithm>

#include "task_arena.h"
#include "task_group.h"

namespace tbb {

struct simple_partitioner {};
struct affinity_partitioner {};

// The indices are dealt out in turn, so that every thread takes part however short the loop is.
template <class Index, class Body, class... Partitioner>
void parallel_for(Index begin, Index end, const Body& body, const Partitioner&... /*ignored*/) {
    const int arena_size = this_task_arena::max_concurrency();
    const Index threads = std::min(static_cast<Index>(arena_size), end - begin);
    const auto share_of = [&](Index thread) {
        const detail::Seated seated({static_cast<int>(thread), arena_size});
        for (Index i = begin + thread; i < end; i += threads) body(i);
    };
    task_group group;
    for (Index thread = 1; thread < threads; ++thread) group.run([=] { share_of(thread); });
    share_of(0);
    group.wait();
}

}  // namespace tbb
