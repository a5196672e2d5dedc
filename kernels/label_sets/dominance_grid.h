// A coarse picture of a front that decides most dominance checks with one load and no branch.
//
// Every dimension but the last is an axis, and is cut into bins of equal width. A cell holds the least last value among
// the points that are no greater than the cell's low corner on the axes. A label whose last value is at least its
// cell's is covered. One that is below the value of the diagonally next cell is not. Only the thin layer between the
// two needs the points themselves.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

namespace paretopath::kernels {

inline constexpr std::size_t kMaxGridDimensions = 5;

template <class Value>
class DominanceGrid {
public:
    static constexpr Value kEmpty = std::numeric_limits<Value>::max();

    // Fits the bins to the points, which follow one another, and enters the points.
    void rebuild(std::size_t dimensions, std::span<const Value> points) {
        constexpr std::array<std::size_t, kMaxGridDimensions> kFewest{1, 128, 12, 6, 4};
        constexpr std::array<std::size_t, kMaxGridDimensions> kMost{1, 4096, 127, 35, 15};
        axes_ = dimensions - 1;
        const std::size_t count = points.size() / dimensions;
        bins_ = count == 0 ? 1 : std::min(kFewest[axes_] + count * kFewest[axes_] / 16, kMost[axes_]);
        std::size_t cells = 1;
        diagonal_ = 0;
        for (std::size_t a = axes_; a-- > 0; cells *= bins_ + 1) {
            values_.assign(1, 0);
            for (std::size_t i = a; i < points.size(); i += dimensions) values_.push_back(points[i]);
            // A front's few extreme points would stretch the bins over ranges that hardly a label has.
            const auto top = values_.end() - 1 - static_cast<std::ptrdiff_t>(axes_ > 1 ? count / 16 : 0);
            std::ranges::nth_element(values_, top);
            const auto shift = static_cast<unsigned>(std::bit_width(std::uint64_t{*top} >> 32));
            const std::uint64_t width = (*top >> shift) + std::uint64_t{1};
            axis_[a] = {*top, shift, (std::min<std::uint64_t>(bins_, width) << 32) / width, cells};
            diagonal_ += cells;
        }
        cells_.assign(cells, kEmpty);
        for (std::size_t i = count; i-- > 0;)
            insert(&points[i * dimensions]);  // later points are better, and make earlier ones cheap to enter
    }

    void insert(const Value* point) {
        std::array<std::size_t, kMaxGridDimensions> first{};
        for (std::size_t a = 0; a < axes_; ++a) first[a] = point[a] == 0 ? 0 : axis_[a].bin(point[a] - 1) + 1;
        lower(0, cells_.data(), first, point[axes_]);
    }

    // Whether the grid alone shows that a point covers the label. `Dimensions` must be the grid's own.
    template <std::size_t Dimensions>
    bool surely_covers(const Value* label) const {
        return label[Dimensions - 1] >= cells_[cell_of(label, Dimensions - 1)];
    }

    enum class Verdict { covered, clear, unsure };
    Verdict judge(const Value* label) const {
        const Value* cell = &cells_[cell_of(label, axes_)];
        return label[axes_] < cell[diagonal_] ? Verdict::clear
               : label[axes_] >= *cell        ? Verdict::covered
                                              : Verdict::unsure;
    }

    std::size_t bytes() const { return cells_.size() * sizeof(Value); }

private:
    struct Axis {
        Value top;  // greater values share its bin
        unsigned shift;
        std::uint64_t scale;
        std::size_t stride;

        std::size_t bin(Value value) const {
            return (std::min(value, top) >> (sizeof(Value) > 4 ? shift : 0)) * scale >> 32;
        }
    };

    std::size_t cell_of(const Value* label, std::size_t axes) const {
        std::size_t cell = 0;
        for (std::size_t a = 0; a < axes; ++a) cell += axis_[a].bin(label[a]) * (a + 1 == axes ? 1 : axis_[a].stride);
        return cell;
    }

    // Lowers to `value` the cells from the bins `first` on, along axis `a` and the later ones, and returns whether any
    // fell. Values fall along every axis, so the first slab that needs no change ends a loop.
    bool lower(std::size_t a, Value* cell, const std::array<std::size_t, kMaxGridDimensions>& first, Value value) {
        if (a >= std::min(axes_, axis_.size())) {
            const bool falls = value < *cell;
            *cell = std::min(*cell, value);
            return falls;
        }
        std::size_t bin = first[a];
        if (a + 1 == axes_) {
            for (; bin <= bins_ && cell[bin] > value; ++bin) cell[bin] = value;
        } else {
            while (bin <= bins_ && lower(a + 1, cell + bin * axis_[a].stride, first, value)) ++bin;
        }
        return bin > first[a];
    }

    std::size_t axes_ = 0, bins_ = 1, diagonal_ = 0;
    std::array<Axis, kMaxGridDimensions - 1> axis_{};
    std::vector<Value> cells_, values_;
};

}  // namespace paretopath::kernels
