// The front of a search's solutions. It is rarely written and is asked about every label, so it earns indexes.
//
// A grid (dominance_grid.h) decides most checks. For the rest, two dimensions are a staircase, and a small front is
// scanned. A large one of more dimensions has a bit set for each dimension and bin of its values, which marks the
// points in or below that bin. The AND of one such row for each dimension leaves few candidates, at 64 points a word.
#pragma once

#include <vector>

#include "kernels/label_sets/dominance_grid.h"
#include "kernels/label_sets/fronts.h"

namespace paretopath::kernels {

// Any number of threads may ask while nobody inserts.
template <class Value>
class GoalFront {
public:
    // Empties the front. With no dimensions, any point covers every label.
    void reset(const Isa& isa, std::size_t dimensions);

    bool covers(const Value* label) const {
        using Verdict = typename DominanceGrid<Value>::Verdict;
        if (dimensions_ == 0) return count_ > 0;
        const Verdict verdict = has_grid() ? grid_.judge(label) : Verdict::unsure;
        return verdict == Verdict::unsure ? covered_by_points(label) : verdict == Verdict::covered;
    }

    // A quicker check that may miss a label which is only just covered. `Dimensions` must be the front's own, or any
    // number above kMaxGridDimensions if the front has no grid.
    template <std::size_t Dimensions>
    bool surely_covers(const Value* label) const {
        if constexpr (Dimensions <= kMaxGridDimensions) {
            return grid_.template surely_covers<Dimensions>(label);
        } else {
            return covers(label);
        }
    }

    // Adds a point, which should not be covered.
    void insert(const Value* label);
    std::size_t bytes() const {
        return arena_.bytes() + grid_.bytes() + rows_.size() * 8 + points_.size() * sizeof(Value);
    }

private:
    static constexpr std::size_t kBins = 128;
    static constexpr std::size_t kFewestForBits = 128;

    bool has_grid() const { return dimensions_ <= kMaxGridDimensions; }
    std::size_t row_of(std::size_t d, Value value) const {
        return d * kBins + std::min<Value>(value >> shifts_[d], kBins - 1);
    }
    bool covered_by_points(const Value* label) const;
    void set_bits(std::size_t i);
    void rebuild_bits();

    std::size_t dimensions_ = 0, count_ = 0, rebuild_at_ = 0;
    std::vector<Value> points_;
    DominanceGrid<Value> grid_;

    Fronts<Value> fronts_;
    Storage front_{};
    Arena arena_;

    BitScan bits_{};
    std::size_t row_words_ = 0;  // 0 while there are no bit sets
    std::array<std::uint8_t, kMaxFrontDimensions> shifts_{};
    std::vector<std::uint64_t> rows_;
    std::vector<std::uint64_t> open_words_;  // each row's last word until it is full, side by side for quick writing
};

extern template class GoalFront<std::uint32_t>;
extern template class GoalFront<std::uint64_t>;

}  // namespace paretopath::kernels
