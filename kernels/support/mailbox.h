// Batches of items on their way from any number of threads to one, without locks. They arrive in no particular order.
//
// Writers    Any thread may send, and gives up the batch. One thread at a time receives, and takes all that are there.
// Order      The compare-exchange that links a batch releases its items, and the exchange that takes the list acquires
//            them. Every write to `newest_` also reads it, so the release of each sender reaches the receiver.
// Progress   Sending is lock-free but for its allocation, and taking is wait-free. Nobody unlinks a single batch, so an
//            address that comes again does no harm.
// Memory     The sender allocates a batch and the receiver frees it. Nobody else ever looks inside.
#pragma once

#include <atomic>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace paretopath::kernels {

template <class Item>
class Mailbox {
public:
    Mailbox() = default;
    Mailbox(const Mailbox&) = delete;
    Mailbox& operator=(const Mailbox&) = delete;
    ~Mailbox() { clear(); }

    void send(std::vector<Item> items) {
        auto* const batch = new Batch{newest_.load(std::memory_order_relaxed), std::move(items)};
        while (
            !newest_.compare_exchange_weak(batch->older, batch, std::memory_order_release, std::memory_order_relaxed)) {
        }
    }

    // Calls visit(items) for each batch. If that throws, the rest stay for the next call.
    template <class Visit>
    void receive(const Visit& visit) {
        while (true) {
            if (taken_ == nullptr) taken_ = take_all();
            if (taken_ == nullptr) return;
            const std::unique_ptr<Batch> batch(taken_);
            taken_ = batch->older;
            visit(std::span<Item>(batch->items));
        }
    }

    void clear() {
        receive([](std::span<Item>) {});
    }

private:
    struct Batch {
        Batch* older;
        std::vector<Item> items;
    };

    Batch* take_all() {
        if (newest_.load(std::memory_order_relaxed) == nullptr) return nullptr;
        return newest_.exchange(nullptr, std::memory_order_acquire);
    }

    alignas(64) std::atomic<Batch*> newest_ = nullptr;
    Batch* taken_ = nullptr;
};

}  // namespace paretopath::kernels
