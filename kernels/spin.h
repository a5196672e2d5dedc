// Waiting that is cheap when it is short, and that still makes progress with more threads than cores.
#pragma once

#include <atomic>
#include <cstdint>
#include <thread>

namespace paretopath::kernels {

template <class Condition>
void spin_until(const Condition& done) {
    for (int spins = 0; !done(); ++spins) {
        if (spins > 2000) std::this_thread::yield();
    }
}

// Holds a one-byte lock, or nothing if that is null.
class SpinGuard {
public:
    explicit SpinGuard(std::uint8_t* lock) : lock_(lock) {
        if (lock_ != nullptr)
            spin_until([&] { return std::atomic_ref(*lock_).exchange(1, std::memory_order_acquire) == 0; });
    }
    SpinGuard(const SpinGuard&) = delete;
    SpinGuard& operator=(const SpinGuard&) = delete;
    ~SpinGuard() {
        if (lock_ != nullptr) std::atomic_ref(*lock_).store(0, std::memory_order_release);
    }

private:
    std::uint8_t* lock_;
};

// Unlike std::barrier it never sleeps in the kernel, since its phases last microseconds.
class SpinBarrier {
public:
    explicit SpinBarrier(int threads) : threads_(threads) {}

    // The last thread to arrive runs `completion` before any goes on.
    template <class Completion>
    void arrive_and_wait(const Completion& completion) {
        const std::uint32_t phase = phase_.load(std::memory_order_relaxed);
        if (arrived_.fetch_add(1, std::memory_order_acq_rel) + 1 < threads_) {
            spin_until([&] { return phase_.load(std::memory_order_acquire) != phase; });
            return;
        }
        completion();
        arrived_.store(0, std::memory_order_relaxed);
        phase_.store(phase + 1, std::memory_order_release);
    }

private:
    alignas(64) std::atomic<int> arrived_ = 0;
    int threads_;
    std::atomic<std::uint32_t> phase_ = 0;
};

}  // namespace paretopath::kernels
