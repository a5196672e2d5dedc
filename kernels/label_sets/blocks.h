// A set of labels as a run of blocks (dominance.h) in an arena: adding labels, finding covers, and removing labels.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>

#include "kernels/dominance/dominance.h"
#include "kernels/support/memory.h"

namespace paretopath::kernels {

// The memory of one set, as a growable piece of an arena. All zero is empty, so a zeroed array is an array of empty
// sets.
struct Storage {
    void* data;
    std::uint32_t size;   // labels
    std::uint8_t order;   // the piece has 2^order bytes
    bool has_full_lanes;  // for Fronts: whether its lanes have outgrown 16 bits

    // Makes room for `needed` bytes and keeps the first `used`.
    void reserve(std::size_t needed, std::size_t used, Arena& arena) {
        if (data != nullptr && needed <= std::size_t{1} << order) return;
        const unsigned larger = Arena::order_for(std::max<std::size_t>(needed, 64));
        void* const moved = arena.take(larger);
        if (data != nullptr) {
            std::memcpy(moved, data, used);
            arena.give_back(data, order);
        }
        data = moved;
        order = static_cast<std::uint8_t>(larger);
    }
};

// The operations on such sets. They are kept apart from the sets, which are many and small.
template <class Lane>
class Blocks {
public:
    Blocks() = default;
    Blocks(const Isa& isa, std::size_t dimensions) : scan_(isa.scan<Lane>(dimensions)), dimensions_(dimensions) {}

    static Lane* lanes(const Storage& set) { return static_cast<Lane*>(set.data); }
    Lane value(const Storage& set, std::size_t i, std::size_t d) const {
        return lanes(set)[lane_index(i, d, dimensions_)];
    }

    // Returns 1 + the index of a block with a label <= query, or 0 if there is none.
    std::size_t find_cover(const Storage& set, const Lane* query) const {
        return scan_.find_cover(lanes(set), blocks_for(set.size), dimensions_, query);
    }

    // Calls visit(i) for each label that is <= query in the first `compared` dimensions.
    template <class Visit>
    void for_each_covering(const Storage& set, std::size_t compared, const Lane* query, const Visit& visit) const {
        for (std::size_t first = 0; first < set.size; first += kBlockLabels) {
            std::uint32_t found = scan_.covering_lanes(lanes(set) + first * dimensions_, compared, query);
            for (; found != 0; found &= found - 1) visit(first + static_cast<std::size_t>(std::countr_zero(found)));
        }
    }

    void append(Storage& set, const Lane* label, Arena& arena) const {
        if (set.size % kBlockLabels == 0) {
            const std::size_t used = set.size * dimensions_;
            set.reserve((used + kBlockLabels * dimensions_) * sizeof(Lane), used * sizeof(Lane), arena);
            std::fill_n(lanes(set) + used, kBlockLabels * dimensions_, kUnusedLane<Lane>);
        }
        for (std::size_t d = 0; d < dimensions_; ++d) lanes(set)[lane_index(set.size, d, dimensions_)] = label[d];
        ++set.size;
    }

    // Removes the labels >= query. The last label fills each hole, and moved(last, hole) is told so.
    template <class Moved>
    void remove_covered(Storage& set, const Lane* query, const Moved& moved) const {
        std::uint32_t found = 0;
        for (std::size_t count = blocks_for(set.size); count > 0; --count) {
            count = scan_.find_covered(lanes(set), count, dimensions_, query, found);
            if (count == 0) return;
            const std::size_t first = (count - 1) * kBlockLabels;
            if (set.size - first < kBlockLabels) found &= (1U << (set.size - first)) - 1;
            while (found != 0) {
                const auto lane = static_cast<unsigned>(std::bit_width(found) - 1);
                found ^= 1U << lane;
                --set.size;
                const std::size_t last = set.size;
                for (std::size_t d = 0; d < dimensions_; ++d) {
                    Lane& source = lanes(set)[lane_index(last, d, dimensions_)];
                    lanes(set)[lane_index(first + lane, d, dimensions_)] = source;
                    source = kUnusedLane<Lane>;
                }
                moved(last, first + lane);
            }
        }
    }

protected:
    Scan<Lane> scan_{};
    std::size_t dimensions_ = 0;
};

}  // namespace paretopath::kernels
