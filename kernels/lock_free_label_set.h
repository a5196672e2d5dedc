// A Pareto set that any number of threads read and add to without locks. Same interface as LabelSets.
//
// A set is a list of blocks, newest first. Nothing moves and nothing is freed until the arenas are reset, so no
// reader can meet a dangling pointer or a reused one. Each thread allocates from an arena of its own.
//
// Memory ordering
//   Slots     A writer claims a slot by fetch_add, fills it with plain stores, and then sets its bit in `written`.
//             A reader loads `written` and touches only the slots named there. That release and acquire order the
//             plain accesses; later updates of `written` are read-modify-writes and continue the release sequence.
//             A block is scanned with vector loads only when all of its slots are written, or by its only writer.
//   Blocks    A block is initialised, with its first label, before the compare-exchange that makes it the newest.
//   Meetings  If one thread adds to set A and then reads B, while another adds to B and then reads A, at least one
//             must see the other's label. Release and acquire allow both to miss; therefore `newest` and `written`
//             are sequentially consistent. On x86-64 that costs nothing extra.
//   Evictions `evicted` is a hint, and relaxed. A reader that misses it uses a label that was real, and is only
//             dominated. A label is evicted only by one that is already published and strictly better, so a label
//             that nothing dominates is never lost. Two threads may add comparable labels at once and both stay:
//             filter once more when the writers are done.
#pragma once

#include <atomic>
#include <new>

#include "kernels/fronts.h"

namespace paretopath::kernels {

template <class Lane>
class LockFreeLabelSets {
    struct alignas(64) Block {
        Block* older = nullptr;
        std::atomic<std::uint32_t> claimed = 1, written = 1, evicted = 0;
        std::array<std::uint64_t, kBlockLabels> ids;

        Lane* lanes() { return reinterpret_cast<Lane*>(this + 1); }
        std::uint32_t live(std::uint32_t filled) const { return filled & ~evicted.load(std::memory_order_relaxed); }
    };
    static constexpr std::uint32_t kFull = 0xFFFF;

public:
    struct Set {  // all zero is empty
        std::atomic<Block*> newest;
    };

    LockFreeLabelSets(const Isa& isa, std::size_t dimensions)
        : scan_(isa.scan<Lane>(dimensions)), dimensions_(dimensions) {}

    static bool empty(const Set& set) { return set.newest.load() == nullptr; }
    static void clear(Set& set) { set.newest.store(nullptr, std::memory_order_relaxed); }

    bool covers(const Set& set, const Lane* label) const {
        for (Block* block = set.newest.load(); block != nullptr; block = block->older) {
            const std::uint32_t filled = block->written.load();
            if (block->live(filled) == 0) continue;
            if (filled == kFull ? scan_.find_cover(block->lanes(), 1, dimensions_, label) != 0
                                : select(*block, block->live(filled), label, std::less_equal{}) != 0) {
                return true;
            }
        }
        return false;
    }

    // For the one thread that adds to this set, if there is only one.
    bool covers_as_only_writer(const Set& set, const Lane* label) const {
        for (Block* block = set.newest.load(std::memory_order_relaxed); block != nullptr; block = block->older) {
            if (scan_.find_cover(block->lanes(), 1, dimensions_, label) != 0) return true;
        }
        return false;
    }

    // Adds a label that was not covered when last checked. evicted(id) is called for each one that it dominates.
    template <class Evicted>
    void add(Set& set, const Lane* label, std::uint64_t id, Arena& arena, const Evicted& evicted) const {
        publish(set, label, id, arena);
        for (Block* block = set.newest.load(); block != nullptr; block = block->older) {
            const std::uint32_t filled = block->written.load();
            std::uint32_t worse = block->live(filled);
            if (std::uint32_t lanes = 0; filled == kFull) {
                worse &= scan_.find_covered(block->lanes(), 1, dimensions_, label, lanes) != 0 ? lanes : 0;
            } else {
                worse = select(*block, worse, label, std::greater_equal{});
            }
            worse ^= select(*block, worse, label, std::equal_to{});
            if (worse != 0) worse &= ~block->evicted.fetch_or(worse, std::memory_order_relaxed);
            for (; worse != 0; worse &= worse - 1) evicted(block->ids[std::countr_zero(worse)]);
        }
    }

    // Calls visit(label, id) for the labels that are not evicted.
    template <class Visit>
    void for_each(const Set& set, const Visit& visit) const {
        std::array<Lane, kMaxFrontDimensions> label;  // NOLINT(*-member-init): filled below, on the hot path
        for (Block* block = set.newest.load(); block != nullptr; block = block->older) {
            for (std::uint32_t live = block->live(block->written.load()); live != 0; live &= live - 1) {
                const auto slot = static_cast<std::size_t>(std::countr_zero(live));
                for (std::size_t d = 0; d < dimensions_; ++d) label[d] = block->lanes()[d * kBlockLabels + slot];
                visit(label.data(), block->ids[slot]);
            }
        }
    }

private:
    // Those of `slots` whose every value stands in `relation` to the label's.
    template <class Relation>
    std::uint32_t select(Block& block, std::uint32_t slots, const Lane* label, Relation relation) const {
        std::uint32_t chosen = 0;
        for (; slots != 0; slots &= slots - 1) {
            const auto slot = static_cast<std::size_t>(std::countr_zero(slots));
            bool holds = true;
            for (std::size_t d = 0; d < dimensions_; ++d)
                holds &= relation(block.lanes()[d * kBlockLabels + slot], label[d]);
            chosen |= static_cast<std::uint32_t>(holds) << slot;
        }
        return chosen;
    }

    void fill(Block& block, std::size_t slot, const Lane* label, std::uint64_t id) const {
        for (std::size_t d = 0; d < dimensions_; ++d) block.lanes()[d * kBlockLabels + slot] = label[d];
        block.ids[slot] = id;
    }

    void publish(Set& set, const Lane* label, std::uint64_t id, Arena& arena) const {
        Block* newest = set.newest.load();
        if (newest != nullptr) {
            if (const std::uint32_t slot = newest->claimed.fetch_add(1, std::memory_order_relaxed);
                slot < kBlockLabels) {
                fill(*newest, slot, label, id);
                newest->written.fetch_or(1U << slot);
                return;
            }
        }
        // Threads that find the block full at once each start one. Those that end up buried stay part empty.
        const std::size_t lanes = kBlockLabels * dimensions_;
        auto* const fresh = new (arena.allocate(sizeof(Block) + (lanes * sizeof(Lane) + 63) / 64 * 64)) Block;
        std::fill_n(fresh->lanes(), lanes, kUnusedLane<Lane>);
        fill(*fresh, 0, label, id);
        do {
            fresh->older = newest;
        } while (!set.newest.compare_exchange_weak(newest, fresh));
    }

    Scan<Lane> scan_;
    std::size_t dimensions_;
};

}  // namespace paretopath::kernels
