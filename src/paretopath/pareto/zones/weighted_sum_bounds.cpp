#include "paretopath/pareto/zones/weighted_sum_bounds.h"

#include <cmath>

#include "paretopath/tasks/sort.h"

namespace paretopath::pareto {
namespace {

constexpr std::size_t kRowsBetweenChecks = 16'384;
// The passes take in the rows by stages, so that what changes near the targets is not carried outward again and again.
// In a small world every row is near every other, and stages only add passes.
constexpr std::size_t kStages = 32;

}  // namespace

// Numbers the rows by their distance from the targets, since bounds mostly travel outward from there.
void WeightedSumBounds::number_rows(std::span<const NodeId> region, const LowerBounds& bounds,
                                    const Scalarisations& scalarisations, TaskPool& pool) {
    std::vector<std::uint64_t> order;
    order.reserve(region.size());
    for (const NodeId node : region) {
        float distance = 0;
        for (std::uint32_t d = 0; d < criteria_; ++d)
            distance += static_cast<float>(scalarisations.weight(0, d)) *
                        static_cast<float>(std::min(bounds.at(d, node), kMaxPathCost));
        order.push_back(std::uint64_t{std::bit_cast<std::uint32_t>(distance)} << 32 | node);
    }
    sort_in_parallel(std::span(order), pool, std::less{});
    nodes_.assign(order.size() + 1, 0);
    own_bounds_.resize(nodes_.size() * criteria_);
    for (std::uint32_t row = 1; row < nodes_.size(); ++row) {
        nodes_[row] = static_cast<NodeId>(order[row - 1]);
        row_of_[nodes_[row]] = row;
        for (std::uint32_t d = 0; d < criteria_; ++d) own_bounds_[row * criteria_ + d] = bounds.at(d, nodes_[row]);
    }
}

// Lists the arcs into some rows that a wanted path can take, with their reduced costs.
void WeightedSumBounds::collect_arcs(const SearchTask& task, std::size_t first_row, std::size_t end_row) {
    const Adjacency& arcs = task.network->backward;
    const std::uint32_t sums = task.network->sums();
    for (std::size_t row = std::max<std::size_t>(first_row, 1); row < end_row; ++row) {
        std::size_t count = first_[row];
        const Cost* const at_head = &own_bounds_[row * criteria_];
        if (std::find(at_head, at_head + criteria_, kInfinite) != at_head + criteria_) continue;
        for (ArcId arc = arcs.begin(nodes_[row]); arc < arcs.end(nodes_[row]); ++arc) {
            const std::uint32_t tail = row_of_[arcs.head[arc]];
            tails_[count] = tail;
            const Cost* const at_tail = &own_bounds_[tail * criteria_];
            const Cost* const cost = arcs.cost(arc);
            bool usable = tail != 0;
            for (std::size_t d = 0; d < criteria_; ++d) {
                usable &= cost[d] <= task.limits[d] && at_tail[d] <= cost[d] + at_head[d];
                reduced_costs_[count * criteria_ + d] =
                    (sums >> d & 1) != 0 ? kernels::float_below(cost[d] + at_head[d] - at_tail[d]) : 0;
            }
            count += usable ? 1 : 0;
        }
        usable_[row] = static_cast<std::uint32_t>(count - first_[row]);
    }
}

// Sets the rows of the targets and of the boundary to zero, and all others to infinity.
void WeightedSumBounds::mark_roots(const SearchTask& task, bool has_a_boundary) {
    const Adjacency& arcs = task.network->forward;
    changed_.assign(nodes_.size(), 0);
    changed_[0] = 1;
    for (const NodeId target : task.query.targets) changed_[row_of_[target]] = 1;
    for (std::size_t row = 1; has_a_boundary && row < nodes_.size(); ++row) {
        for (ArcId arc = arcs.begin(nodes_[row]); arc < arcs.end(nodes_[row]); ++arc)
            changed_[row] |= row_of_[arcs.head[arc]] == 0 ? 1 : 0;
    }
    for (std::size_t row = 0; row < nodes_.size(); ++row)
        std::fill_n(&rows_[row * lanes_], lanes_, changed_[row] != 0 ? 0 : HUGE_VALF);
}

void WeightedSumBounds::relax_until_stable(std::size_t stages, const Scalarisations& scalarisations,
                                           const kernels::ZoneScan& scan, const std::function<bool()>& must_stop) {
    std::size_t steps = 0;
    for (std::size_t stage = 1; stage <= stages; ++stage) {
        const auto end = changed_.begin() + static_cast<std::ptrdiff_t>(changed_.size() * stage / stages);
        for (auto at = std::find(changed_.begin(), end, 1); at != end; at = std::find(changed_.begin(), end, 1)) {
            for (; at != end; at = std::find(at, end, 1)) {
                *at = 0;
                const auto head = static_cast<std::uint32_t>(at - changed_.begin());
                const std::span tails(&tails_[first_[head]], usable_[head]);
                scan.relax(scalarisations.columns(), rows_.data(), head, tails,
                           &reduced_costs_[first_[head] * criteria_], changed_.data());
                arcs_scanned_ += tails.size();
                ++steps;
                if (steps % kRowsBetweenChecks == 0 && must_stop()) return;
            }
        }
    }
}

void WeightedSumBounds::compute(const SearchTask& task, const LowerBounds& bounds, const Scalarisations& scalarisations,
                                const kernels::ZoneScan& scan, TaskPool& pool, Budget& budget) {
    const Network& network = *task.network;
    const std::span<const NodeId> region = bounds.reached_nodes(task.lead);
    lanes_ = scalarisations.lanes();
    criteria_ = scalarisations.criteria();
    for (const NodeId node : nodes_) row_of_[node] = 0;
    nodes_.clear();
    arcs_scanned_ = 0;
    for (const NodeId node : region) arcs_scanned_ += network.backward.end(node) - network.backward.begin(node);
    bytes_ = region.size() * (4 * lanes_ + 8 * criteria_ + 25) + arcs_scanned_ * 4 * (1 + criteria_);
    const auto must_stop = [&] { return budget.exhausted(bounds.bytes() + bytes_); };
    if (must_stop()) return;
    row_of_.reserve(network.node_count);
    rows_.reserve((region.size() + 1) * lanes_);
    tails_.reserve(arcs_scanned_ + 1);
    reduced_costs_.reserve((arcs_scanned_ + 1) * criteria_);
    number_rows(region, bounds, scalarisations, pool);
    if (must_stop()) return;
    first_.assign(nodes_.size() + 1, 0);
    usable_.assign(nodes_.size(), 0);
    for (std::size_t row = 1; row < nodes_.size(); ++row)
        first_[row + 1] = first_[row] + network.backward.end(nodes_[row]) - network.backward.begin(nodes_[row]);
    pool.for_ranges(pool.split(nodes_.size(), nodes_.size() + arcs_scanned_),
                    [&](const TaskPool::Range& rows) { collect_arcs(task, rows.begin, rows.end); });
    mark_roots(task, !bounds.finished());
    relax_until_stable(network.shape == Shape::small_world ? 1 : kStages, scalarisations, scan, must_stop);
}

void WeightedSumBounds::subtract(const float* from_every_row) {
    for (float* row = rows_.data(); row != rows_.data() + nodes_.size() * lanes_; row += lanes_)
        std::transform(row, row + lanes_, from_every_row, row, std::minus{});
}

}  // namespace paretopath::pareto
