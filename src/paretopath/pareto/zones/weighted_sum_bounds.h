// For each node, a lower bound on every weighted sum (weights.h) from there to the targets.
//
// Method     An arc's detour is its cost less the progress that it makes in each criterion's own lower bound. Detours
//            are small and never negative, so floats lose little on them. The region is what the search for one of
//            those bounds has reached. Sweeps from the targets and from its rim lower all the weighted detours of a
//            node at once, until none falls.
// Invariant  A row is no more than the weighted detours of any path from its node to a target: each step rounds down,
//            and the rows on the rim and beyond it are zero.
// Cost       About five scans of the region, where a search for each weight would take up to sixty.
#pragma once

#include "paretopath/pareto/task.h"
#include "paretopath/pareto/zones/scalarisations.h"
#include "paretopath/search/shortest/lower_bounds.h"

namespace paretopath::pareto {

class BlendBounds {
public:
    // The rows are no bounds if the budget runs out.
    void compute(const SearchTask& task, const LowerBounds& bounds, const Weights& weights,
                 const kernels::ZoneScan& scan, TaskPool& pool, Budget& budget);
    void subtract(const float* from_every_row);

    const float* rows() const { return rows_.data(); }
    const std::uint32_t* row_of_nodes() const { return row_of_.data(); }
    const float* row(NodeId node) const { return &rows_[row_of_[node] * lanes_]; }
    std::size_t arcs_scanned() const { return arcs_scanned_; }
    std::size_t bytes() const { return bytes_; }

private:
    void number_rows(std::span<const NodeId> region, const LowerBounds& bounds, const Weights& weights, TaskPool& pool);
    void collect_arcs(const SearchTask& task, std::size_t first_row, std::size_t end_row);
    void mark_roots(const SearchTask& task, bool has_a_rim);
    void sweep(std::size_t stages, const Weights& weights, const kernels::ZoneScan& scan,
               const std::function<bool()>& must_stop);

    std::size_t lanes_ = 0, criteria_ = 0, arcs_scanned_ = 0, bytes_ = 0;
    kernels::ZeroedArray<std::uint32_t> row_of_;  // the nodes outside the region share row 0
    kernels::ZeroedArray<float> rows_;
    // By row.
    std::vector<NodeId> nodes_;
    Costs own_bounds_;
    std::vector<std::uint8_t> changed_;
    // The arcs into each row.
    std::vector<std::uint32_t> first_, usable_;
    kernels::ZeroedArray<std::uint32_t> tails_;
    kernels::ZeroedArray<float> detours_;
};

}  // namespace paretopath::pareto
