// Labels in a list of chunks from an arena. Nothing is ever copied to make room.
#pragma once

#include <algorithm>
#include <bit>
#include <span>

#include "kernels/support/memory.h"

namespace paretopath::kernels::one_to_all {

// An owner has thousands of these lists, and many stay short. So the first chunks are small.
template <class Label>
class ChunkList {
public:
    bool is_full() const { return next_ == end_; }

    void add_chunk(Arena& arena) {
        const unsigned order = newest_ == nullptr ? kFirstOrder : std::min(newest_->order + 2, kLastOrder);
        newest_ = new (arena.take(order)) Chunk{newest_, order};
        next_ = newest_->labels().data();
        end_ = next_ + newest_->labels().size();
    }

    // Adds one copy of the label or none, with no branch on which. The list must not be full.
    [[gnu::always_inline]] void push(const Label& label, std::size_t copies) {
        Label* const free = next_;
        __builtin_prefetch(reinterpret_cast<const std::byte*>(free) + kBytesAhead, 1);
        *free = label;
        next_ = free + copies;
    }

    // Calls visit(labels) for each chunk that has any.
    template <class Visit>
    void for_each_chunk(const Visit& visit) const {
        for (Chunk* chunk = newest_; chunk != nullptr; chunk = chunk->older) {
            const std::span<const Label> labels = chunk->labels();
            const auto unused = static_cast<std::size_t>(chunk == newest_ ? end_ - next_ : 0);
            if (unused < labels.size()) visit(labels.first(labels.size() - unused));
        }
    }

    void give_back(Arena& arena) {
        while (newest_ != nullptr) {
            const Chunk chunk = *newest_;
            arena.give_back(newest_, chunk.order);
            newest_ = chunk.older;
        }
        next_ = end_ = nullptr;
    }

private:
    // The head of a piece of 2^order bytes. The labels follow it.
    struct Chunk {
        Chunk* older;
        unsigned order;

        std::span<Label> labels() {
            return {reinterpret_cast<Label*>(this + 1), ((std::size_t{1} << order) - sizeof(Chunk)) / sizeof(Label)};
        }
    };

    static constexpr unsigned kLastOrder = 12;
    static constexpr unsigned kFirstOrder = std::bit_width(8 * sizeof(Label));
    static constexpr std::size_t kBytesAhead = 128;

    Label *next_ = nullptr, *end_ = nullptr;  // the free part of the newest chunk
    Chunk* newest_ = nullptr;
};

}  // namespace paretopath::kernels::one_to_all
