// Translates between a network's costs and the vector f of a label.
//
// Let g be the costs of a label's path to the node v, h the heuristic, s the source, and c the costs of an arc (v, w).
//
//                  f            reduced cost r of the arc    f after the arc
//   sum            g + h(v) - h(s)    c + h(w) - h(v)        f + r
//   bottleneck     max(g, h(v))       max(c, h(w))           max(f, r)
//
// The heuristic is consistent, so r >= 0 and f never falls along a path. Taking off h(s) keeps f small enough for
// 32-bit values. A vector has Width entries: the leading criterion first, and zeros after the last dimension.
#pragma once

#include <numeric>

#include "paretopath/pareto/forward/forward_task.h"
#include "paretopath/search/shortest/lower_bounds.h"

namespace paretopath::pareto {

template <class Value, std::size_t Width>
class LabelSpace {
public:
    using Vector = std::array<Value, Width>;

    // Expanded labels stay below this cap and reduced costs are cut to it, so f + r fits a signed lane. A value that
    // was cut is too low, which can only keep its label from being pruned. If such a label comes to be expanded, the
    // search has overflowed. No path's cost reaches the cap of 64-bit values.
    static constexpr Value kCap = (Value{1} << (8 * sizeof(Value) - 2)) - 1 + (sizeof(Value) == 8 ? 1 : 0);

    // Prepares for a search. Returns false if the heuristic shows that no path meets the limits.
    bool reset(const ForwardTask& task, const LowerBounds& bounds) {
        objectives_ = task.objectives;
        bounds_ = &bounds;
        dimensions_ = task.network->dimensions();
        std::iota(order_.begin(), order_.end(), 0);
        std::swap(order_[0], order_[task.lead]);
        sum_mask_ = start_ = {};
        limits_.fill(std::numeric_limits<Value>::max());
        const Costs& floors = task.band.floors;
        for (std::size_t i = 0; i < dimensions_; ++i) {
            const std::uint32_t d = order_[i];
            const Cost bound = bounds.at(d, task.query.source);
            if (bound == kInfinite || bound > task.limits[d]) return false;
            const bool sum = !task.network->is_bottleneck(d);
            sum_mask_[i] = sum ? ~Value{0} : 0;
            origin_[i] = sum ? bound : 0;
            start_[i] = sum ? 0 : capped(std::max(bound, floors.empty() ? 0 : floors[d]));
            limits_[i] = static_cast<Value>(std::min<Cost>(task.limits[d] - origin_[i], limits_[i]));
        }
        return true;
    }

    // The f of the empty path. It covers the f of every label.
    const Vector& start() const { return start_; }
    // The leading criterion's cost that a key stands for.
    Cost leading_cost(Value key) const { return origin_[0] + key; }

    // h(node), in the order of a label's entries.
    std::array<Cost, Width> heuristic_at(NodeId node) const {
        std::array<Cost, Width> h{};
        for (std::size_t i = 0; i < std::min(Width, dimensions_); ++i) h[i] = bounds_->at(order_[i], node);
        return h;
    }

    // Writes the reduced costs of an arc. Returns false if no path to a target can take the arc within the limits.
    bool reduce(const std::array<Cost, Width>& h_at_tail, NodeId head, const Cost* cost, Vector& reduced) const {
        Vector r{};
        bool leads_to_a_target = true;
        for (std::size_t i = 0; i < std::min(Width, dimensions_); ++i) {
            const Cost c = cost[order_[i]];
            const Cost h_at_head = bounds_->at(order_[i], head);
            leads_to_a_target &= h_at_head != kInfinite;
            r[i] = capped(sum_mask_[i] != 0 ? c + h_at_head - h_at_tail[i] : std::max(c, h_at_head));
        }
        reduced = r;
        return leads_to_a_target & within_limits(r);
    }

    // The f after an arc. One expression serves both kinds: max(f + r, r) = f + r for a sum.
    template <bool OnlySums>
    Vector extend(const Vector& f, const Vector& reduced) const {
        Vector next;
        for (std::size_t i = 0; i < Width; ++i)
            next[i] = OnlySums ? f[i] + reduced[i] : std::max<Value>(f[i] + (reduced[i] & sum_mask_[i]), reduced[i]);
        return next;
    }

    bool within_limits(const Vector& f) const {
        bool within = true;
        for (std::size_t i = 0; i < Width; ++i) within &= f[i] <= limits_[i];
        return within;
    }

    static bool overflowed(const Vector& f) { return sizeof(Value) < 8 && *std::ranges::max_element(f) >= kCap; }

    // The costs of a label's path, for a label at a node where h = 0: at a target, or anywhere if there are none.
    Costs costs_of(const Vector& f) const {
        Costs costs(dimensions_);
        for (std::size_t i = 0; i < std::min(Width, dimensions_); ++i) costs[order_[i]] = origin_[i] + f[i];
        return costs;
    }

    // Writes f as Width floats, rounded down and in the network's order of dimensions, as the zones' sieve reads it.
    void write_floats(const Vector& f, float* values) const {
        for (std::size_t i = 0; i < Width; ++i) values[order_[i]] = kernels::float_below(f[i]);
    }

    // The least f that a solution with these costs covers. Only criteria count, so the other entries are zero. A cost
    // beyond the range of values becomes one that no label reaches.
    Vector least_covered_by(const Costs& solution) const {
        Vector f{};
        for (std::size_t i = 0; i < std::min(Width, objectives_); ++i) {
            const Cost cost = solution[order_[i]];
            f[i] = static_cast<Value>(std::min<Cost>(cost - std::min(cost, origin_[i]), 2 * Cost{kCap} - 1));
        }
        return f;
    }

private:
    static Value capped(Cost cost) { return static_cast<Value>(std::min<Cost>(cost, kCap)); }

    Vector sum_mask_{};  // all ones for a sum, and zero for a bottleneck
    Vector limits_{}, start_{};
    std::array<Cost, Width> origin_{};          // h(s) for a sum, and zero for a bottleneck
    std::array<std::uint32_t, Width> order_{};  // the dimension that each entry holds
    std::size_t dimensions_ = 0, objectives_ = 0;
    const LowerBounds* bounds_ = nullptr;
};

}  // namespace paretopath::pareto
