// A cache of values that are about as large as a graph. It forgets the one that was used longest ago.
#pragma once

#include <algorithm>
#include <list>
#include <memory>
#include <mutex>

#include "paretopath/base/system/machine.h"

namespace paretopath::inline base {

// Maps keys to shared values, and may be used by several threads at once.
template <class Key, class Value>
class RecentlyUsed {
public:
    // Returns the key's value, and calls make() for a shared pointer to it if it is not cached. Threads that want the
    // same value meanwhile wait for it. `bytes` is the size of a value: the cache holds up to 64, within a sixteenth
    // of the free memory.
    template <class Make>
    std::shared_ptr<Value> get(const Key& key, std::size_t bytes, const Make& make) {
        const std::shared_ptr<Entry> entry = entry_for(key, bytes);
        const std::scoped_lock lock(entry->making);
        if (!entry->value) entry->value = make();
        return entry->value;
    }

private:
    static constexpr std::size_t kMostValues = 64, kShareOfMemory = 16;

    struct Entry {
        Key key;
        std::mutex making;
        std::shared_ptr<Value> value;
    };

    std::shared_ptr<Entry> entry_for(const Key& key, std::size_t bytes) {
        const std::scoped_lock lock(mutex_);
        const auto found = std::ranges::find_if(latest_, [&](const auto& entry) { return entry->key == key; });
        if (found != latest_.end()) {
            latest_.splice(latest_.begin(), latest_, found);
            return latest_.front();
        }
        if (room_ == 0) room_ = std::clamp<std::size_t>(available_memory() / kShareOfMemory / bytes, 1, kMostValues);
        if (latest_.size() == room_) latest_.pop_back();
        latest_.push_front(std::make_shared<Entry>());
        latest_.front()->key = key;
        return latest_.front();
    }

    std::mutex mutex_;
    std::list<std::shared_ptr<Entry>> latest_;
    std::size_t room_ = 0;
};

}  // namespace paretopath::inline base
