// The columns that only a cell with `parallel = "ranks"` has. docs/results.md describes each.
#pragma once

#include "paretopath/results/rows.h"
#include "paretopath/study/study.h"
#include "paretopath/sweep/across_ranks/rank_search.h"

namespace paretopath::sweep {

class RankColumns {
public:
    // Adds the columns to `rows`, which must outlive the object.
    RankColumns(const study::Cell& cell, results::RowWriter& rows);

    // Writes a search, with the effort of each rank.
    void put(const CountedSearch& found, std::span<const RankEffort> efforts);

private:
    using Id = results::RowWriter::Id;

    results::RowWriter* rows_;
    Id ranks_, buckets_, bucket_width_, lane_bits_, supersteps_, messages_, bytes_sent_;
    Id computing_, exchanging_, waiting_, bytes_of_rank_;
    std::optional<Id> labels_validated_, seconds_validating_;
};

}  // namespace paretopath::sweep
