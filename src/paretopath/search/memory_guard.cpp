#include "paretopath/search/memory_guard.h"

#include <algorithm>
#include <utility>

#include "paretopath/base/system/machine.h"

namespace paretopath::inline search {
namespace {

// Sorting and merging an answer takes copies of its list of paths, but not of their links.
constexpr std::size_t kBytesToSortAPath = 256;
constexpr std::size_t kSpareSteps = 4;

MemoryGuard::Neighbours memory_neighbours;

std::atomic<std::size_t>& all_promised() {
    static std::atomic<std::size_t> in_this_process = 0;
    return memory_neighbours.promised != nullptr ? *memory_neighbours.promised : in_this_process;
}

}  // namespace

void MemoryGuard::share_with(const Neighbours& neighbours) { memory_neighbours = neighbours; }

bool MemoryGuard::look(std::size_t bytes, std::size_t paths, std::size_t unbuilt_bytes) {
    const std::size_t step = std::max(kBytesBetweenLooks, bytes / 128);
    next_look_ = bytes + step;
    if (!promised_) {
        promised_.reset(new std::size_t(0), [](const std::size_t* own) {
            all_promised() -= *own;
            delete own;
        });
    }
    const std::size_t own = std::max(*promised_, unbuilt_bytes + paths * kBytesToSortAPath);
    const std::size_t more = own - *promised_;
    *promised_ = own;
    const std::size_t promised = all_promised().fetch_add(more) + more;
    const auto threads =
        static_cast<std::size_t>(memory_neighbours.threads > 0 ? memory_neighbours.threads : usable_cpus());
    return available_memory() <
           step * (kSpareSteps + 2 * threads) + promised * static_cast<std::size_t>(memory_neighbours.tallies);
}

}  // namespace paretopath::inline search
