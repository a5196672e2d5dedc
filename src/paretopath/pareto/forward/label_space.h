// Translates between a network's costs and the engine's labels.
//
// A label has Width values: the leading dimension first, and zeros after the last. Sums are counted from the
// source's lower bound, which keeps them small enough for narrow lanes.
#pragma once

#include <numeric>

#include "paretopath/pareto/forward/engine.h"

namespace paretopath::pareto {

template <class Value, std::size_t Width>
class LabelSpace {
public:
    using Vector = std::array<Value, Width>;

    // A settled label stays below this and a step is cut to it, so their sum fits a signed lane. A cut value is too
    // low, which can only keep a label from being pruned; if one is ever settled, the search has overflowed.
    static constexpr Value kCap = (Value{1} << (8 * sizeof(Value) - 2)) - 1 + (sizeof(Value) == 8 ? 1 : 0);

    // Returns false if the source is known to reach no target within the limits.
    bool reset(const SearchTask& task, const LowerBounds& bounds) {
        task_ = &task;
        bounds_ = &bounds;
        dimensions_ = task.network->dimensions();
        std::iota(order_.begin(), order_.end(), 0);
        std::swap(order_[0], order_[task.lead]);
        sum_mask_ = start_ = {};
        ceiling_.fill(std::numeric_limits<Value>::max());
        for (std::size_t i = 0; i < dimensions_; ++i) {
            const std::uint32_t d = order_[i];
            const Cost bound = bounds.at(d, task.query.source);
            if (bound == kInfinite || bound > task.limits[d]) return false;
            const bool sum = !task.network->is_bottleneck(d);
            sum_mask_[i] = sum ? ~Value{0} : 0;
            origin_[i] = sum ? bound : 0;
            start_[i] = sum ? 0 : capped(std::max(bound, task.floors.empty() ? 0 : task.floors[d]));
            ceiling_[i] = static_cast<Value>(std::min<Cost>(task.limits[d] - origin_[i], ceiling_[i]));
        }
        return true;
    }

    const Vector& start() const { return start_; }
    Cost leading_cost(Value key) const { return origin_[0] + key; }

    // The bounds at a node, in label order.
    std::array<Cost, Width> bounds_at(NodeId node) const {
        std::array<Cost, Width> bounds{};
        for (std::size_t i = 0; i < std::min(Width, dimensions_); ++i) bounds[i] = bounds_->at(order_[i], node);
        return bounds;
    }

    // What an arc does to f. Returns false if no path within the limits can take it.
    bool step_for(const std::array<Cost, Width>& at_tail, NodeId head, const Cost* cost, Vector& step) const {
        Vector by{};
        bool reaches = true;
        for (std::size_t i = 0; i < std::min(Width, dimensions_); ++i) {
            const Cost at_head = bounds_->at(order_[i], head);
            reaches &= at_head != kInfinite;
            by[i] =
                capped(sum_mask_[i] != 0 ? cost[order_[i]] + at_head - at_tail[i] : std::max(cost[order_[i]], at_head));
        }
        step = by;
        return reaches & within_limits(by);
    }

    template <bool OnlySums>
    Vector extend(const Vector& f, const Vector& step) const {
        Vector next;
        for (std::size_t i = 0; i < Width; ++i) {
            next[i] = OnlySums ? f[i] + step[i] : std::max<Value>(f[i] + (step[i] & sum_mask_[i]), step[i]);
        }
        return next;
    }

    bool within_limits(const Vector& f) const {
        bool within = true;
        for (std::size_t i = 0; i < Width; ++i) within &= f[i] <= ceiling_[i];
        return within;
    }

    static bool overflowed(const Vector& f) { return sizeof(Value) < 8 && *std::ranges::max_element(f) >= kCap; }

    // Only at a target, or without bounds, is f the path's cost.
    Costs costs_of(const Vector& f) const {
        Costs costs(dimensions_);
        for (std::size_t i = 0; i < std::min(Width, dimensions_); ++i) costs[order_[i]] = origin_[i] + f[i];
        return costs;
    }

    // For the sieve: the criteria in the network's order. It writes Width values.
    void write_floats(const Vector& f, float* values) const {
        for (std::size_t i = 0; i < Width; ++i) values[order_[i]] = kernels::float_below(f[i]);
    }

    // The least label that a solution covers. Values past the lanes' range cover nothing.
    Vector covered_by(const Costs& solution) const {
        Vector f{};
        for (std::size_t i = 0; i < std::min<std::size_t>(Width, task_->objectives); ++i) {
            const Cost cost = solution[order_[i]];
            f[i] = static_cast<Value>(std::min<Cost>(cost - std::min(cost, origin_[i]), 2 * Cost{kCap} - 1));
        }
        return f;
    }

private:
    static Value capped(Cost cost) { return static_cast<Value>(std::min<Cost>(cost, kCap)); }

    Vector sum_mask_{}, ceiling_{}, start_{};
    std::array<Cost, Width> origin_{};
    std::array<std::uint32_t, Width> order_{};
    std::size_t dimensions_ = 0;
    const SearchTask* task_ = nullptr;
    const LowerBounds* bounds_ = nullptr;
};

}  // namespace paretopath::pareto
