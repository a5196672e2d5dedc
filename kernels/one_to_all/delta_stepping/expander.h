// Extends an owner's labels along arcs, and queues the results.
//
// Most nodes have a few arcs, and a CPU cannot guess how many. A loop over each node's arcs would cost a mispredicted
// branch for every label, so the arcs of a whole batch are first laid out in one row, and then taken in one loop.
#pragma once

#include "kernels/one_to_all/delta_stepping/bucket_queue.h"
#include "kernels/one_to_all/delta_stepping/owned_arcs.h"

namespace paretopath::kernels::one_to_all {

template <class Form>
class Expander {
public:
    using Label = typename Form::Label;
    using Rows = typename OwnedArcs<Form>::Rows;

    Expander(const GraphShare& graph, std::size_t owner) : graph_(graph), owner_(owner) {}

    // A lane's ceiling is its limit, or else the most that it holds. To pass the second kind is to overflow.
    void begin(const Task& task, const Plan& plan) {
        Values bottlenecks{};
        Values ceilings{};
        limits_.fill(kInfinite);
        for (std::size_t lane = 0; lane < graph_.outline().dimensions; ++lane) {
            const std::size_t d = dimension_in(lane, plan.lead);
            if (!task.limits.empty()) limits_[lane] = task.limits[d];
            bottlenecks[lane] = graph_.outline().is_bottleneck(d) ? -1 : 0;
            ceilings[lane] = static_cast<Lane>(std::min<Cost>(limits_[lane], kUnusedLane<Lane> - 1));
        }
        extension_ = {bottlenecks, ceilings};
        has_overflowed_ = false;
    }

    // Takes a batch of labels, with their numbers if there is a tree, and returns how many new labels it has queued.
    // It leaves out the way back to the node before, where the label would only be covered.
    [[gnu::noinline]] std::size_t expand(std::span<const Label> labels, std::span<const std::uint32_t> numbers,
                                         const Rows& rows, BucketQueue<Label>& queue) {
        const std::size_t positions = lay_out(labels, rows);
        const std::uint8_t* const label_of = records_in<std::uint8_t>(label_of_.bytes()).data();
        const auto* const arcs = rows.arcs.data();
        const auto extension = extension_;
        std::size_t made = 0;
        for (std::size_t position = 0; position < std::min(positions, kAhead); ++position)
            fetch(position, label_of, rows);
        for (std::size_t position = 0; position < positions; ++position) {
            fetch(position + kAhead, label_of, rows);
            const std::size_t i = label_of[position];
            const auto& arc = arcs[position + offsets_[i]];
            Label next{.node = arc.head, .from = addresses_[i]};
            if constexpr (Form::kHasPaths) next.step = {numbers.empty() ? 0 : numbers[i], arc.link};
            if (!extension.extend(labels[i].values, arc.costs, next.values)) [[unlikely]] {
                has_overflowed_ |= !breaks_a_limit(next.values);
                continue;
            }
            const auto copies = static_cast<std::size_t>(arc.head != labels[i].from);
            queue.push(next, copies);
            made += copies;
        }
        return made;
    }

    bool has_overflowed() const { return has_overflowed_; }

private:
    using Lane = typename Form::Lane;
    using Values = typename Form::Values;

    static constexpr std::size_t kAhead = 48;  // how many positions ahead an arc is fetched

    // GCC deletes a call that only prefetches, unless it must inline it.
    [[gnu::always_inline]] void fetch(std::size_t position, const std::uint8_t* label_of, const Rows& rows) const {
        const std::size_t arc = std::min(position + offsets_[label_of[position]], rows.arcs.size());
        __builtin_prefetch(reinterpret_cast<const std::byte*>(rows.arcs.data() + arc) + sizeof(rows.arcs[0]) / 2);
    }

    // Gives each arc of each label a position in the row, and returns their number. The row has kAhead more.
    std::size_t lay_out(std::span<const Label> labels, const Rows& rows) {
        constexpr std::size_t kStride = 16;  // one store
        std::size_t positions = 0;
        for (std::size_t i = 0; i < labels.size(); ++i) {
            const Place place = labels[i].node;
            addresses_[i] = graph_.address_at(owner_, place);
            offsets_[i] = rows.first[place] - positions;
            positions += rows.first[place + 1] - rows.first[place];
            ends_[i] = positions;
        }
        label_of_.clear();
        std::byte* const row = label_of_.extend(positions + kAhead);
        for (std::size_t i = 0, position = 0; i < labels.size(); position = ends_[i], ++i) {
            do {
                std::memset(row + position, static_cast<int>(i), kStride);  // the next label overwrites the excess
                position += kStride;
            } while (position < ends_[i]);
        }
        std::memset(row + positions, 0, kAhead);
        return positions;
    }

    [[gnu::noinline]] bool breaks_a_limit(Values values) const {
        for (std::size_t lane = 0; lane < Form::kLanes; ++lane) {
            if (static_cast<std::make_unsigned_t<Lane>>(values[lane]) > limits_[lane]) return true;
        }
        return false;
    }

    Parcel label_of_;  // a byte for each position
    const GraphShare& graph_;
    std::size_t owner_;
    std::array<Cost, Form::kLanes> limits_{};
    Extension<Lane, Form::kLanes> extension_;
    bool has_overflowed_ = false;
    // For each label: its node's address, its arcs' indexes less their positions (modulo 2^64), and where those end.
    std::array<Address, kBatchLabels> addresses_{};
    std::array<std::size_t, kBatchLabels> offsets_{}, ends_{};
};

}  // namespace paretopath::kernels::one_to_all
