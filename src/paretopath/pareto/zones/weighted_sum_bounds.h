// For each node, a lower bound on every weighted sum (scalarisations.h) from there to the targets.
//
// Method     The bounds are on reduced costs, r = c + h(head) - h(tail), under the heuristic h of each criterion, as a
//            label's f is. These are small and never negative, so floats lose little on them. The region is the set of
//            nodes that the leading criterion's backward search has reached. Each of them has a row, with a bound in
//            each lane. Passes in the manner of Bellman and Ford, from the targets and from the region's boundary,
//            lower all lanes of a row at once, row(tail) = min(row(tail), row(head) + w . r), until none falls.
// Invariant  In the end, a row is no more than w . r of any path from its node to a target: each step rounds down, and
//            the rows on the boundary and outside the region are zero.
// Cost       About five scans of the region, where a search for each weight vector would take up to sixty.
#pragma once

#include "paretopath/pareto/task.h"
#include "paretopath/pareto/zones/scalarisations.h"
#include "paretopath/search/shortest/lower_bounds.h"

namespace paretopath::pareto {

class WeightedSumBounds {
public:
    // Computes the rows. If the budget runs out meanwhile, they are not valid bounds.
    void compute(const SearchTask& task, const LowerBounds& bounds, const Scalarisations& scalarisations,
                 const kernels::ZoneScan& scan, TaskPool& pool, Budget& budget);
    // Subtracts a value for each lane from every row.
    void subtract(const float* from_every_row);

    const float* rows() const { return rows_.data(); }
    const std::uint32_t* row_of_nodes() const { return row_of_.data(); }
    const float* row(NodeId node) const { return &rows_[row_of_[node] * lanes_]; }
    std::size_t arcs_scanned() const { return arcs_scanned_; }
    std::size_t bytes() const { return bytes_; }

private:
    void number_rows(std::span<const NodeId> region, const LowerBounds& bounds, const Scalarisations& scalarisations,
                     TaskPool& pool);
    void collect_arcs(const SearchTask& task, std::size_t first_row, std::size_t end_row);
    void mark_roots(const SearchTask& task, bool has_a_boundary);
    void relax_until_stable(std::size_t stages, const Scalarisations& scalarisations, const kernels::ZoneScan& scan,
                            const std::function<bool()>& must_stop);

    std::size_t lanes_ = 0, criteria_ = 0, arcs_scanned_ = 0, bytes_ = 0;
    kernels::ZeroedArray<std::uint32_t> row_of_;  // the nodes outside the region share row 0
    kernels::ZeroedArray<float> rows_;
    // The next three are by row. `own_bounds_` has the heuristic of each criterion.
    std::vector<NodeId> nodes_;
    Costs own_bounds_;
    std::vector<std::uint8_t> changed_;
    // The arcs into row i start at first_[i], and the first usable_[i] of them are in use.
    std::vector<std::uint32_t> first_, usable_;
    kernels::ZeroedArray<std::uint32_t> tails_;
    kernels::ZeroedArray<float> reduced_costs_;
};

}  // namespace paretopath::pareto
