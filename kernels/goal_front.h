// The front of a search's solutions: rarely written, and asked about every label, so it earns an index.
//
// Each axis is cut into levels. With two dimensions a table holds the least y up to each level of x, which decides
// most checks in one load. With more, a bit set for each dimension and level marks the points at or below it; the
// AND of one row a dimension leaves few candidates, at 64 points a word. Small fronts are checked directly.
#pragma once

#include <vector>

#include "kernels/fronts.h"

namespace paretopath::kernels {

template <class Value>
class GoalFront {
public:
    void reset(const Isa& isa, std::size_t dimensions);

    // Safe to call from many threads while nobody inserts.
    bool covers(const Value* label) const {
        if (dimensions_ <= 1) return (dimensions_ == 0 ? 0 : label[0]) >= least_;
        if (!indexed_) return front_.size != 0 && fronts_.covers(front_, label);
        if (dimensions_ > 2) return covered_by_bits(label);
        const std::size_t level = std::min<Value>(label[0] >> shifts_[0], kTableLevels - 1);
        if (label[1] >= least_y_[level]) return true;
        return label[1] >= least_y_[level + 1] && Staircase<Value>::covers(front_, label[0], label[1]);
    }

    void insert(const Value* label);
    std::size_t bytes() const { return arena_.bytes() + rows_.capacity() * 8 + points_.capacity() * sizeof(Value); }

private:
    static constexpr std::size_t kTableLevels = 1024;
    static constexpr std::size_t kBitLevels = 128;

    std::size_t row_start(std::size_t d, Value value) const {
        return (d * kBitLevels + std::min<Value>(value >> shifts_[d], kBitLevels - 1)) * row_words_;
    }
    bool covered_by_bits(const Value* label) const;
    void index_point(std::size_t i);
    void rebuild_index();

    std::size_t dimensions_ = 0;
    Value least_ = 0;
    bool indexed_ = false;
    Fronts<Value> fronts_;
    Storage front_{};
    Arena arena_;

    BitScan bits_{};
    std::vector<Value> points_;
    std::size_t count_ = 0, rebuild_at_ = 0, row_words_ = 0;
    std::array<std::uint8_t, kMaxFrontDimensions> shifts_{};
    std::vector<Value> least_y_;  // entry k: over the points with x <= k << shift; the last entry: over all
    std::vector<std::uint64_t> rows_;
};

extern template class GoalFront<std::uint32_t>;
extern template class GoalFront<std::uint64_t>;

}  // namespace paretopath::kernels
