// A place in shared memory for a value that one process of a machine builds, and all of its processes use.
//
// The state goes from `empty` to `claimed`, by one process, and from there to `filled` or `abandoned` for good.
#pragma once

#include <atomic>
#include <optional>

#include "paretopath/base/storage/archive.h"

namespace paretopath::inline base {

class NodeSharedSlot {
public:
    // A slot is `abandoned` if its builder failed or found no room. Each process then builds its own value.
    enum class State : std::uint32_t { empty, claimed, filled, abandoned };

    NodeSharedSlot() = default;
    NodeSharedSlot(const NodeSharedSlot&) = delete;
    NodeSharedSlot& operator=(const NodeSharedSlot&) = delete;
    virtual ~NodeSharedSlot() = default;

    virtual State state() const = 0;
    // Returns a counter that all processes may add to, in order to decide when the value is worth building.
    virtual std::atomic<std::size_t>& demand() = 0;

    // Returns the shared value, which the first caller builds. It never waits: while another process is building the
    // value, it returns nothing.
    template <class T>
    std::optional<T> share(const std::function<T()>& build) {
        if (claim()) {
            try {
                T own = build();
                if (!fill([&](ArchiveWriter& archive) { archive(own); })) return own;
            } catch (...) {
                abandon();
                throw;
            }
        }
        const State now = state();
        if (now != State::filled) return now == State::abandoned ? std::optional(build()) : std::nullopt;
        T shared;
        ArchiveReader(bytes(), "shared memory")(shared);
        return shared;
    }

protected:
    // Moves the state from `empty` to `claimed`, and returns whether this call did so.
    virtual bool claim() = 0;
    // Stores what `write` writes. If there is no room, it abandons the slot and returns false.
    virtual bool fill(const std::function<void(ArchiveWriter&)>& write) = 0;
    virtual void abandon() = 0;
    virtual Array<char> bytes() const = 0;
};

}  // namespace paretopath::inline base
