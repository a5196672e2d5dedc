// The tree of a search's expanded labels: each one's parent and last link, in eight bytes. Entries never move, and
// several threads may append.
#pragma once

#include <algorithm>
#include <atomic>
#include <memory>
#include <new>
#include <span>

#include "kernels/support/memory.h"

namespace paretopath::kernels {

class ParentLinks {
public:
    static constexpr std::uint32_t kStart = 0xFFFFFFFF;  // the parent of a first label

    // Where one thread appends. It owns the memory of its entries.
    struct Cursor {
        Arena arena;
        std::uint32_t next = 0;

        void reset() {
            arena.reset();
            next = 0;
        }
    };

    void clear() { chunks_used_ = 0; }

    // Adds a label, and returns its number. Throws std::bad_alloc past 2^32 labels.
    std::uint32_t append(Cursor& cursor, std::uint32_t parent, std::uint32_t link) {
        if (cursor.next % kChunk == 0) {
            const std::uint32_t chunk = chunks_used_.fetch_add(1, std::memory_order_relaxed);
            if (chunk >= kStart / kChunk) throw std::bad_alloc();
            chunks_[chunk] = static_cast<Entry*>(cursor.arena.allocate(kChunk * sizeof(Entry)));
            cursor.next = chunk * kChunk;
        }
        entry(cursor.next) = {parent, link};
        return cursor.next++;
    }

    // Replaces `links` with those that lead to `label`, in order.
    void links_to(std::uint32_t label, std::vector<std::uint32_t>& links) const {
        links.clear();
        for (; entry(label).parent != kStart; label = entry(label).parent) links.push_back(entry(label).link);
        std::ranges::reverse(links);
    }

    // Brings the entries on the paths of some labels into the cache. It follows all paths side by side, so that their
    // cache misses overlap, and leaves kStart in place of each label.
    void fetch_paths(std::span<std::uint32_t> labels) const {
        for (bool goes_on = true; goes_on;) {
            goes_on = false;
            for (std::uint32_t& label : labels) {
                if (label == kStart) continue;
                label = entry(label).parent;
                if (label == kStart) continue;
                __builtin_prefetch(&entry(label));
                goes_on = true;
            }
        }
    }

private:
    static constexpr std::uint32_t kChunk = 1 << 13;

    struct Entry {
        std::uint32_t parent, link;
    };

    Entry& entry(std::uint32_t label) const { return chunks_[label / kChunk][label % kChunk]; }

    // Not initialised, so that only the part in use takes memory.
    std::unique_ptr<Entry*[]> chunks_ =
        std::make_unique_for_overwrite<Entry*[]>(kStart / kChunk);  // NOLINT(*-c-arrays)
    std::atomic<std::uint32_t> chunks_used_ = 0;
};

}  // namespace paretopath::kernels
