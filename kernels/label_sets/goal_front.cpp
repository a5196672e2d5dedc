#include "kernels/label_sets/goal_front.h"

namespace paretopath::kernels {

template <class Value>
void GoalFront<Value>::reset(const Isa& isa, std::size_t dimensions) {
    dimensions_ = dimensions;
    count_ = row_words_ = 0;
    rebuild_at_ = 1;
    points_.clear();
    rows_.clear();
    if (dimensions > 0 && has_grid()) grid_.rebuild(dimensions, {});
    fronts_ = Fronts<Value>(isa, dimensions);
    front_ = {};
    arena_.reset();
    bits_ = isa.bits;
}

// The bit sets pay most where there is no grid: with seven criteria, a search without them takes 1.4 times as long.
template <class Value>
bool GoalFront<Value>::covered_by_points(const Value* label) const {
    if (row_words_ == 0) return fronts_.covers(front_, label);
    std::array<const std::uint64_t*, kMaxFrontDimensions> rows;  // NOLINT(*-member-init): filled below, on the hot path
    std::uint64_t candidates = ~std::uint64_t{0};
    for (std::size_t d = 0; d < dimensions_; ++d) {
        const std::size_t row = row_of(d, label[d]);
        rows[d] = rows_.data() + row * row_words_;
        candidates &= open_words_[row];
    }
    for (std::size_t word = count_ / 64;;) {
        for (; candidates != 0; candidates &= candidates - 1) {
            const std::size_t i = word * 64 + static_cast<std::size_t>(std::countr_zero(candidates));
            bool below = true;
            for (std::size_t d = 0; d < dimensions_; ++d) below &= points_[i * dimensions_ + d] <= label[d];
            if (below) return true;
        }
        word = bits_.find_common(rows.data(), dimensions_, word);
        if (word == 0) return false;
        --word;
        candidates = ~std::uint64_t{0};
        for (std::size_t d = 0; d < dimensions_; ++d) candidates &= rows[d][word];
    }
}

template <class Value>
void GoalFront<Value>::insert(const Value* label) {
    if (dimensions_ <= 1) {
        ++count_;
        if (dimensions_ == 1) grid_.insert(label);
        return;
    }
    const bool is_new = row_words_ != 0 || fronts_.insert(front_, label, arena_);
    if (!is_new) return;
    points_.insert(points_.end(), label, label + dimensions_);
    ++count_;
    if (count_ < rebuild_at_) {
        if (row_words_ != 0) set_bits(count_ - 1);
        if (has_grid()) grid_.insert(label);
        return;
    }
    if (dimensions_ == 2) {
        const Value* steps = &Staircase<Value>::steps(front_)->x;
        count_ = front_.size;
        points_.assign(steps, steps + 2 * count_);
    }
    rebuild_at_ = count_ + count_ / 2 + 2;
    if (dimensions_ > 2 && (row_words_ != 0 || count_ >= kFewestForBits)) rebuild_bits();
    if (has_grid()) grid_.rebuild(dimensions_, points_);
}

template <class Value>
void GoalFront<Value>::set_bits(std::size_t i) {
    for (std::size_t d = 0; d < dimensions_; ++d) {
        std::uint64_t* const end = open_words_.data() + (d + 1) * kBins;
        for (std::uint64_t* word = &open_words_[row_of(d, points_[i * dimensions_ + d])]; word != end; ++word)
            *word |= std::uint64_t{1} << i % 64;
    }
    if (i % 64 != 63) return;
    for (std::size_t row = 0; row < open_words_.size(); ++row) rows_[row * row_words_ + i / 64] = open_words_[row];
    std::ranges::fill(open_words_, 0);
}

// Drops the points that later ones cover, and fits the bins to those that remain.
template <class Value>
void GoalFront<Value>::rebuild_bits() {
    for (std::size_t d = 0; d < dimensions_; ++d) {
        Value highest = 0;
        for (std::size_t i = 0; i < count_; ++i) highest = std::max(highest, points_[i * dimensions_ + d]);
        shifts_[d] = static_cast<std::uint8_t>(std::bit_width(highest / kBins));
    }
    row_words_ = (rebuild_at_ / 64 / kWordsPerStep + 1) * kWordsPerStep;
    std::vector<Value> old;
    std::swap(old, points_);
    rows_.assign(dimensions_ * kBins * row_words_, 0);
    open_words_.assign(dimensions_ * kBins, 0);
    count_ = 0;
    for (const Value* point = old.data() + old.size(); point != old.data();) {
        point -= dimensions_;
        if (covered_by_points(point)) continue;
        points_.insert(points_.end(), point, point + dimensions_);
        set_bits(count_);
        ++count_;
    }
}

template class GoalFront<std::uint32_t>;
template class GoalFront<std::uint64_t>;

}  // namespace paretopath::kernels
