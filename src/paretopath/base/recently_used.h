// A cache of values that are about as large as a graph. It forgets the one that was used longest ago.
#pragma once

#include <algorithm>
#include <list>
#include <memory>
#include <mutex>

#include "paretopath/base/system/machine.h"

namespace paretopath::inline base {

// Any thread may use it.
template <class Key, class Value>
class RecentlyUsed {
public:
    // The key's value, which make() gives as a shared pointer unless it is kept. Threads that want the same one
    // meanwhile wait for it. It keeps up to 64 values of so many `bytes`, within a sixteenth of the free memory.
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
