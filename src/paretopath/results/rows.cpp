#include "paretopath/results/rows.h"

#include <cassert>

namespace paretopath::results {

RowWriter::Id RowWriter::add_column(ColumnSpec spec) {
    const std::scoped_lock lock(mutex_);
    columns_.push_back(std::move(spec));
    return static_cast<Id>(columns_.size() - 1);
}

void RowWriter::finish_row(std::uint64_t query) {
    const std::scoped_lock lock(mutex_);
    assert(queries_.empty() || queries_.back() < query);  // the merge relies on this order
    queries_.push_back(query);
    rows_.push_back(row_);
    bytes_.store(bytes() + row_.size(), std::memory_order_relaxed);
    row_.clear();
}

Segment RowWriter::take() {
    const std::scoped_lock lock(mutex_);
    bytes_ = 0;
    return {columns_, std::exchange(queries_, {}), std::exchange(rows_, {}).finish()};
}

}  // namespace paretopath::results
