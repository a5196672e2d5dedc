// A coarse picture of a front that decides most dominance checks with one load and no branch.
//
// Every dimension but the last is cut into levels of equal width. A cell holds the least last value among the points
// that are no greater than the cell's low corner. A label at or above that is covered; a label below the entry of the
// high corner is not; only the thin band between needs the points themselves.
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

inline constexpr std::size_t kMaxTableDimensions = 5;

template <class Value>
class DominanceGrid {
public:
    static constexpr Value kEmpty = std::numeric_limits<Value>::max();

    // Fits the levels to the points, which follow one another, and enters them.
    void rebuild(std::size_t dimensions, std::span<const Value> points) {
        constexpr std::array<std::size_t, kMaxTableDimensions> kFewest{1, 128, 12, 6, 4};
        constexpr std::array<std::size_t, kMaxTableDimensions> kMost{1, 4096, 127, 35, 15};
        axes_ = dimensions - 1;
        const std::size_t count = points.size() / dimensions;
        levels_ = count == 0 ? 1 : std::min(kFewest[axes_] + count * kFewest[axes_] / 16, kMost[axes_]);
        std::size_t cells = 1;
        diagonal_ = 0;
        for (std::size_t a = axes_; a-- > 0; cells *= levels_ + 1) {
            values_.assign(1, 0);
            for (std::size_t i = a; i < points.size(); i += dimensions) values_.push_back(points[i]);
            // A front's few extreme points would stretch the levels over ranges that hardly a label has.
            const auto top = values_.end() - 1 - static_cast<std::ptrdiff_t>(axes_ > 1 ? count / 16 : 0);
            std::ranges::nth_element(values_, top);
            const auto shift = static_cast<unsigned>(std::bit_width(std::uint64_t{*top} >> 32));
            const std::uint64_t width = (*top >> shift) + std::uint64_t{1};
            axis_[a] = {*top, shift, (std::min<std::uint64_t>(levels_, width) << 32) / width, cells};
            diagonal_ += cells;
        }
        cells_.assign(cells, kEmpty);
        for (std::size_t i = count; i-- > 0;) insert(&points[i * dimensions]);  // later points hide earlier ones
    }

    void insert(const Value* point) {
        std::array<std::size_t, kMaxTableDimensions> first{};
        for (std::size_t a = 0; a < axes_; ++a) first[a] = point[a] == 0 ? 0 : axis_[a].level(point[a] - 1) + 1;
        lower(0, cells_.data(), first, point[axes_]);
    }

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
        Value top;  // what is beyond shares its level
        unsigned shift;
        std::uint64_t scale;
        std::size_t stride;

        std::size_t level(Value value) const {
            return (std::min(value, top) >> (sizeof(Value) > 4 ? shift : 0)) * scale >> 32;
        }
    };

    std::size_t cell_of(const Value* label, std::size_t axes) const {
        std::size_t cell = 0;
        for (std::size_t a = 0; a < axes; ++a) cell += axis_[a].level(label[a]) * (a + 1 == axes ? 1 : axis_[a].stride);
        return cell;
    }

    // Entries fall along every axis, so the first slab that needs no change ends the loop.
    bool lower(std::size_t a, Value* cell, const std::array<std::size_t, kMaxTableDimensions>& first, Value value) {
        if (a >= std::min(axes_, axis_.size())) return std::exchange(*cell, std::min(*cell, value)) > value;
        std::size_t level = first[a];
        if (a + 1 == axes_) {
            for (; level <= levels_ && cell[level] > value; ++level) cell[level] = value;
        } else {
            while (level <= levels_ && lower(a + 1, cell + level * axis_[a].stride, first, value)) ++level;
        }
        return level > first[a];
    }

    std::size_t axes_ = 0, levels_ = 1, diagonal_ = 0;
    std::array<Axis, kMaxTableDimensions - 1> axis_{};
    std::vector<Value> cells_, values_;
};

}  // namespace paretopath::kernels
