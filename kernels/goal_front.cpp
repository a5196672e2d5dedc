#include "kernels/goal_front.h"

namespace paretopath::kernels {

template <class Value>
void GoalFront<Value>::reset(const Isa& isa, std::size_t dimensions) {
    dimensions_ = dimensions;
    count_ = row_words_ = 0;
    rebuild_at_ = 1;
    points_.clear();
    rows_.clear();
    if (dimensions > 0 && tabled()) table_.rebuild(dimensions, {});
    fronts_ = Fronts<Value>(isa, dimensions);
    front_ = {};
    arena_.reset();
    bits_ = isa.bits;
}

template <class Value>
bool GoalFront<Value>::covered_by_points(const Value* label) const {
    if (row_words_ == 0) return fronts_.covers(front_, label);
    std::array<const std::uint64_t*, kMaxFrontDimensions> rows;  // NOLINT(*-member-init): filled below, on the hot path
    for (std::size_t d = 0; d < dimensions_; ++d) rows[d] = rows_.data() + row_start(d, label[d]);
    for (std::size_t words = (count_ + 63) / 64; words > 0; --words) {
        words = bits_.find_common(rows.data(), dimensions_, words);
        if (words == 0) break;
        std::uint64_t candidates = ~std::uint64_t{0};
        for (std::size_t d = 0; d < dimensions_; ++d) candidates &= rows[d][words - 1];
        for (; candidates != 0; candidates &= candidates - 1) {
            const std::size_t i = (words - 1) * 64 + static_cast<std::size_t>(std::countr_zero(candidates));
            bool below = true;
            for (std::size_t d = 0; d < dimensions_; ++d) below &= points_[i * dimensions_ + d] <= label[d];
            if (below) return true;
        }
    }
    return false;
}

template <class Value>
void GoalFront<Value>::insert(const Value* label) {
    if (dimensions_ <= 1) {
        ++count_;
        if (dimensions_ == 1) table_.insert(label);
        return;
    }
    if (row_words_ == 0 && !fronts_.insert(front_, label, arena_)) return;
    points_.insert(points_.end(), label, label + dimensions_);
    if (++count_ < rebuild_at_) {
        if (row_words_ != 0) set_bits(count_ - 1);
        if (tabled()) table_.insert(label);
        return;
    }
    if (dimensions_ == 2) {
        const Value* steps = &Staircase<Value>::steps(front_)->x;
        points_.assign(steps, steps + std::size_t{2} * (count_ = front_.size));
    }
    rebuild_at_ = count_ + count_ / 2 + 2;
    if (dimensions_ > 2 && (row_words_ != 0 || count_ >= kFewestForBits)) rebuild_bits();
    if (tabled()) table_.rebuild(dimensions_, points_);
}

template <class Value>
void GoalFront<Value>::set_bits(std::size_t i) {
    for (std::size_t d = 0; d < dimensions_; ++d) {
        const std::size_t end = (d + 1) * kBitLevels * row_words_;
        for (std::size_t row = row_start(d, points_[i * dimensions_ + d]); row < end; row += row_words_) {
            rows_[row + i / 64] |= std::uint64_t{1} << i % 64;
        }
    }
}

// Drops the points that later ones cover, and fits the levels to those that remain.
template <class Value>
void GoalFront<Value>::rebuild_bits() {
    for (std::size_t d = 0; d < dimensions_; ++d) {
        Value highest = 0;
        for (std::size_t i = 0; i < count_; ++i) highest = std::max(highest, points_[i * dimensions_ + d]);
        shifts_[d] = static_cast<std::uint8_t>(std::bit_width(highest / kBitLevels));
    }
    row_words_ = (rebuild_at_ / 64 / kWordsPerStep + 1) * kWordsPerStep;
    const std::vector<Value> old = std::exchange(points_, {});
    rows_.assign(dimensions_ * kBitLevels * row_words_, 0);
    count_ = 0;
    for (const Value* point = old.data() + old.size(); point != old.data();) {
        point -= dimensions_;
        if (covered_by_points(point)) continue;
        points_.insert(points_.end(), point, point + dimensions_);
        set_bits(count_++);
    }
}

template class GoalFront<std::uint32_t>;
template class GoalFront<std::uint64_t>;

}  // namespace paretopath::kernels
