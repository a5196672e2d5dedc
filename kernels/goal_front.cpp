#include "kernels/goal_front.h"

#include <functional>

namespace paretopath::kernels {

template <class Value>
void GoalFront<Value>::reset(const Isa& isa, std::size_t dimensions) {
    dimensions_ = dimensions;
    least_ = std::numeric_limits<Value>::max();
    indexed_ = false;
    fronts_ = Fronts<Value>(isa, dimensions);
    front_ = {};
    arena_.reset();
    bits_ = isa.bits;
    points_.clear();
    count_ = 0;
    rebuild_at_ = dimensions == 2 ? 16 : 64;
}

template <class Value>
bool GoalFront<Value>::covered_by_bits(const Value* label) const {
    std::array<const std::uint64_t*, kMaxFrontDimensions> rows;  // NOLINT(*-member-init): filled below, on the hot path
    for (std::size_t d = 0; d < dimensions_; ++d) rows[d] = rows_.data() + row_start(d, label[d]);
    for (std::size_t words = (count_ + 63) / 64; words > 0; --words) {
        words = bits_.find_common(rows.data(), dimensions_, words);
        if (words == 0) break;
        std::uint64_t candidates = ~std::uint64_t{0};
        for (std::size_t d = 0; d < dimensions_; ++d) candidates &= rows[d][words - 1];
        for (; candidates != 0; candidates &= candidates - 1) {
            const Value* point =
                &points_[((words - 1) * 64 + static_cast<std::size_t>(std::countr_zero(candidates))) * dimensions_];
            bool below = true;
            for (std::size_t d = 0; d < dimensions_; ++d) below &= point[d] <= label[d];
            if (below) return true;
        }
    }
    return false;
}

template <class Value>
void GoalFront<Value>::insert(const Value* label) {
    if (dimensions_ <= 1) {
        least_ = std::min(least_, dimensions_ == 0 ? 0 : label[0]);
        return;
    }
    if ((!indexed_ || dimensions_ == 2) && !fronts_.insert(front_, label, arena_)) return;
    points_.insert(points_.end(), label, label + dimensions_);
    if (++count_ == rebuild_at_) {
        rebuild_index();
    } else if (indexed_) {
        index_point(count_ - 1);
    }
}

template <class Value>
void GoalFront<Value>::index_point(std::size_t i) {
    const Value* point = &points_[i * dimensions_];
    if (dimensions_ == 2) {
        std::size_t level = std::min<Value>((point[0] + (Value{1} << shifts_[0]) - 1) >> shifts_[0], kTableLevels);
        for (; level <= kTableLevels && least_y_[level] > point[1]; ++level) least_y_[level] = point[1];
        return;
    }
    for (std::size_t d = 0; d < dimensions_; ++d) {
        for (std::size_t row = row_start(d, point[d]); row < (d + 1) * kBitLevels * row_words_; row += row_words_) {
            rows_[row + i / 64] |= std::uint64_t{1} << i % 64;
        }
    }
}

// Drops the points that later ones cover, and fits the levels to those that remain.
template <class Value>
void GoalFront<Value>::rebuild_index() {
    for (std::size_t d = 0; d < dimensions_; ++d) {
        Value highest = 0;
        for (std::size_t i = 0; i < count_; ++i) highest = std::max(highest, points_[i * dimensions_ + d]);
        shifts_[d] =
            static_cast<std::uint8_t>(std::bit_width(highest / (dimensions_ == 2 ? kTableLevels : kBitLevels)));
    }
    indexed_ = true;
    rebuild_at_ = count_ + std::max<std::size_t>(count_ / 2, 64);
    if (dimensions_ == 2) {
        least_y_.assign(kTableLevels + 1, std::numeric_limits<Value>::max());
        for (std::size_t i = 0; i < count_; ++i) index_point(i);
        return;
    }
    row_words_ = (rebuild_at_ / 64 / kWordsPerStep + 1) * kWordsPerStep;
    const std::vector<Value> old = std::exchange(points_, {});
    rows_.assign(dimensions_ * kBitLevels * row_words_, 0);
    count_ = 0;
    for (const Value* point = old.data() + old.size(); point != old.data();) {
        point -= dimensions_;
        if (covered_by_bits(point)) continue;
        points_.insert(points_.end(), point, point + dimensions_);
        index_point(count_++);
    }
}

template class GoalFront<std::uint32_t>;
template class GoalFront<std::uint64_t>;

}  // namespace paretopath::kernels
