#include "paretopath/sweep/across_ranks/rank_columns.h"

#include "paretopath/results/file/records.h"

namespace paretopath::sweep {

RankColumns::RankColumns(const study::Cell& cell, results::RowWriter& rows) : rows_(&rows) {
    using enum results::ValueType;
    const std::string group = results::variant_path(cell.name, cell.variants.front().name);
    const auto add = [&](std::string_view name, const char* unit, results::ValueType type) {
        return rows.add_column({fmt::format("{}/{}", group, name), unit, type});
    };
    ranks_ = add("search_ranks", "ranks", u32);
    buckets_ = add("buckets", "buckets", u64);
    bucket_width_ = add("bucket_width", "costs of the leading criterion", u64);
    lane_bits_ = add("lane_bits", "bits", u32);
    supersteps_ = add("supersteps", "supersteps", u64);
    messages_ = add("messages", "messages", u64);
    bytes_sent_ = add("bytes_sent", "bytes", u64);
    computing_ = add("by_rank/seconds_computing", "s", f64);
    exchanging_ = add("by_rank/seconds_exchanging", "s", f64);
    waiting_ = add("by_rank/seconds_waiting", "s", f64);
    bytes_of_rank_ = add("by_rank/bytes_sent", "bytes", u64);
    if (!cell.validates) return;
    labels_validated_ = add("labels_validated", "labels", u64);
    seconds_validating_ = add("seconds_validating", "s", f64);
}

void RankColumns::put(const CountedSearch& found, std::span<const RankEffort> efforts) {
    std::uint64_t messages = 0;
    std::uint64_t bytes = 0;
    for (const RankEffort& effort : efforts) {
        rows_->put_real(computing_, effort.computing);
        rows_->put_real(exchanging_, effort.exchanging);
        rows_->put_real(waiting_, effort.waiting);
        rows_->put(bytes_of_rank_, effort.bytes);
        messages += effort.messages;
        bytes += effort.bytes;
    }
    rows_->put(ranks_, efforts.size());
    rows_->put(buckets_, found.outcome.buckets);
    rows_->put(bucket_width_, std::uint64_t{1} << found.outcome.bucket_bits);
    rows_->put(lane_bits_, found.outcome.lane_bits);
    rows_->put(supersteps_, found.effort.supersteps);
    rows_->put(messages_, messages);
    rows_->put(bytes_sent_, bytes);
    if (labels_validated_) rows_->put(*labels_validated_, found.labels_validated);
    if (seconds_validating_) rows_->put_real(*seconds_validating_, found.seconds_validating);
}

}  // namespace paretopath::sweep
