// Runs a cell with `parallel = "ranks"`: all ranks and their threads work on one query after another.
//
// The root broadcasts an order for each query (search_orders.h), all ranks search (rank_search.h), and the root makes
// the row. Every step that can fail ends by sharing its error, so all ranks leave the cell together.
#pragma once

#include "paretopath/cluster/communicator.h"
#include "paretopath/results/checkpoint/checkpoint.h"
#include "paretopath/sweep/prepare/inputs.h"

namespace paretopath::sweep {

struct CellAcrossRanks {
    const study::Cell& cell;
    const CellSummary& summary;
    study::GraphCache& graphs;
    kernels::RangeList queries;  // those that are missing
    std::uint32_t run;
    int threads;
    // These two are used on the root. It writes each query's row, and then calls `after_row`, which may throw.
    results::RowWriter& rows;
    std::function<void()> after_row;
};

// Every rank calls it. It adds to `times` as it goes, so they hold after an error too; only the searches themselves
// count as elapsed. Throws as Communicator::run_collectively() does.
void run_across_ranks(cluster::Communicator& communicator, const CellAcrossRanks& work, results::RankTimes& times);

}  // namespace paretopath::sweep
