// Label blocks (blocks.h) that a check need not scan whole, once they are many and have four dimensions or more.
//
// Sixteen full blocks become a group, and are followed by a block of their minima. A check enters only the blocks whose
// minima cover the query. That rules out most, as each run of 1, 4, 16, ... groups is put in the order of a k-d tree
// when it fills, which makes each block a small box.
// Such a set keeps the labels that later ones cover: in so many dimensions they are too few to be worth a search.
#pragma once

#include "kernels/label_sets/blocks.h"
#include "kernels/support/kd_order.h"

namespace paretopath::kernels {

template <class Lane>
class BlockGroups : private Blocks<Lane> {
public:
    using Blocks<Lane>::Blocks;

    Lane value(const Storage& set, std::size_t i, std::size_t d) const { return lanes(set)[index_of(i, d)]; }

    bool covers(const Storage& set, const Lane* query) const {
        const std::size_t groups = groups_in(set.size);
        return scan_.find_cover(group(set, groups), blocks_for(set.size - groups * kGroupLabels), dimensions_, query) !=
                   0 ||
               (groups > 0 && scan_.any_cover_in_groups(lanes(set), groups, dimensions_, query));
    }

    // For --stats: the number of blocks that covers() looks at. It repeats that function's walk, so that the kernel
    // need not count.
    std::size_t blocks_scanned(const Storage& set, const Lane* query) const {
        std::size_t groups = groups_in(set.size);
        std::size_t blocks = blocks_for(set.size - groups * kGroupLabels);
        if (const std::size_t found = scan_.find_cover(group(set, groups), blocks, dimensions_, query))
            return blocks - found + 1;
        const auto covering = [&](std::size_t block) {
            ++blocks;
            return scan_.covering_lanes(group(set, groups) + block * kBlockLabels * dimensions_, dimensions_, query);
        };
        while (groups > 0) {
            --groups;
            for (std::uint32_t entered = covering(kBlockLabels); entered != 0; entered &= entered - 1) {
                if (covering(static_cast<std::size_t>(std::countr_zero(entered))) != 0) return blocks;
            }
        }
        return blocks;
    }

    // Adds a label that the set does not cover. While the set is small, it also removes those that the label covers.
    void add(Storage& set, const Lane* label, Arena& arena) const {
        if (groups_in(set.size) == 0) this->remove_covered(set, label, [](std::size_t, std::size_t) {});
        append(set, label, arena);
    }

    void append(Storage& set, const Lane* label, Arena& arena) const {
        if (groups_in(set.size + 1) == 0) return Blocks<Lane>::append(set, label, arena);
        const std::size_t block_lanes = kBlockLabels * dimensions_;
        if (set.size % kBlockLabels == 0) {
            const std::size_t used = index_of(set.size, 0);
            set.reserve((used + block_lanes) * sizeof(Lane), used * sizeof(Lane), arena);
            std::fill_n(lanes(set) + used, block_lanes, kUnusedLane<Lane>);
        }
        for (std::size_t d = 0; d < dimensions_; ++d) lanes(set)[index_of(set.size, d)] = label[d];
        ++set.size;
        if (set.size % kGroupLabels == 0) close_group(set, arena);
    }

private:
    using Blocks<Lane>::dimensions_;
    using Blocks<Lane>::lanes;
    using Blocks<Lane>::scan_;

    static constexpr std::size_t kFewestDimensions = 4, kGroupLabels = kBlockLabels * kBlockLabels;

    std::size_t groups_in(std::size_t labels) const {
        return dimensions_ < kFewestDimensions ? 0 : labels / kGroupLabels;
    }
    std::size_t index_of(std::size_t i, std::size_t d) const {
        return lane_index(i + groups_in(i) * kBlockLabels, d, dimensions_);
    }
    Lane* group(const Storage& set, std::size_t number) const {
        return lanes(set) + number * kGroupBlocks * kBlockLabels * dimensions_;
    }

    // Puts the run of 1, 4, 16, ... groups that has just filled into k-d order, and writes their minima.
    [[gnu::noinline]] void close_group(Storage& set, Arena& arena) const {
        const std::size_t bytes = index_of(set.size, 0) * sizeof(Lane);
        set.reserve(bytes, bytes - kBlockLabels * dimensions_ * sizeof(Lane), arena);
        const std::size_t count = kGroupLabels << (std::countr_zero(groups_in(set.size)) & ~1);
        const std::size_t first = set.size - count;
        std::vector<Lane> run(count * dimensions_);
        for (std::size_t i = 0; i < count; ++i) {
            for (std::size_t d = 0; d < dimensions_; ++d) run[i * dimensions_ + d] = value(set, first + i, d);
        }
        // The bits of a non-negative float order as its value does, and fit a 32-bit key whatever the lane's width.
        const auto key = [&](std::size_t i, std::size_t d) {
            return std::bit_cast<std::uint32_t>(static_cast<float>(run[i * dimensions_ + d]));
        };
        const std::vector<std::uint32_t> order = kd_order(count, dimensions_, kBlockLabels, key);
        for (std::size_t start = 0; start < count; start += kBlockLabels) {
            const std::size_t i = first + start;
            Lane* const minima =
                group(set, i / kGroupLabels) + kGroupLabels * dimensions_ + i / kBlockLabels % kBlockLabels;
            for (std::size_t d = 0; d < dimensions_; ++d) {
                Lane* const column = lanes(set) + index_of(i, d);
                for (std::size_t lane = 0; lane < kBlockLabels; ++lane)
                    column[lane] = run[order[start + lane] * dimensions_ + d];
                minima[d * kBlockLabels] = *std::min_element(column, column + kBlockLabels);
            }
        }
    }
};

}  // namespace paretopath::kernels
