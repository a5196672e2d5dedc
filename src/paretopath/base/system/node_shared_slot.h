// A place for something that one process of a machine builds, and all of them use.
#pragma once

#include <atomic>
#include <optional>

#include "paretopath/base/storage/archive.h"

namespace paretopath::inline base {

class NodeSharedSlot {
public:
    // `abandoned`: its builder failed or found no room, so each process builds its own.
    enum class State : std::uint32_t { empty, claimed, filled, abandoned };

    NodeSharedSlot() = default;
    NodeSharedSlot(const NodeSharedSlot&) = delete;
    NodeSharedSlot& operator=(const NodeSharedSlot&) = delete;
    virtual ~NodeSharedSlot() = default;

    virtual State state() const = 0;
    // A number that all processes may add to, to decide when it is worth building.
    virtual std::atomic<std::size_t>& demand() = 0;

    // The first caller builds it. Nothing while another is at that.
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
    virtual bool claim() = 0;
    // False if it had to abandon.
    virtual bool fill(const std::function<void(ArchiveWriter&)>& write) = 0;
    virtual void abandon() = 0;
    virtual Array<char> bytes() const = 0;
};

}  // namespace paretopath::inline base
