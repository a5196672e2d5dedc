// Stops a search before the machine or its cgroup runs out of memory, whatever the other threads and ranks under that
// limit do. It keeps back what each of them may take before its next look, and what their answers will take.
#pragma once

#include <atomic>
#include <cstddef>
#include <memory>

namespace paretopath::inline search {

class MemoryGuard {
public:
    // Who shares the memory. By default that is a thread for each CPU of this process.
    struct Neighbours {
        int threads = 0;
        std::atomic<std::size_t>* promised = nullptr;  // bytes that running searches will take for their answers
        // `promised` covers 1 / `tallies` of the threads that share the memory, so it is multiplied by `tallies`.
        int tallies = 1;
    };
    // Says who shares the memory, for all guards of this process. No search may be running.
    static void share_with(const Neighbours& neighbours);

    // Whether the search must stop, given the bytes that it counts, the paths that it has found, and the bytes that
    // building those will take. Most calls only compare two numbers.
    bool is_short(std::size_t bytes, std::size_t paths, std::size_t unbuilt_bytes = 0) {
        return bytes > next_look_ && look(bytes, paths, unbuilt_bytes);
    }

private:
    static constexpr std::size_t kBytesBetweenLooks = 8 << 20;

    bool look(std::size_t bytes, std::size_t paths, std::size_t unbuilt_bytes);

    std::size_t next_look_ = kBytesBetweenLooks;
    std::shared_ptr<std::size_t> promised_;  // this search's promise, withdrawn when the last copy of the guard ends
};

}  // namespace paretopath::inline search
