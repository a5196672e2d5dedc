#include "kernels/distributed/schedule.h"

namespace paretopath::kernels {
namespace {

constexpr std::uint64_t kShare = 3;  // a chunk is a third of a rank's fair share of what is left
constexpr std::uint64_t kLargestBatch = 32;
constexpr double kPollsInTheTimeLeft = 200;

}  // namespace

NodeSupply RootScheduler::next(const TaskRequest& request) {
    const std::uint64_t left = tasks_ - next_;
    const std::uint64_t share = left / (kShare * ranks_);
    NodeSupply supply{.rank_low_water = share / 4, .poll_seconds = kSlowestPoll / 4};  // until the rate is known
    if (observed_.seconds > 0) {
        const double rate = static_cast<double>(observed_.tasks * request.workers) / observed_.seconds;  // of one rank
        const double seconds_left = static_cast<double>(tasks_ - observed_.tasks) / static_cast<double>(ranks_) / rate;
        supply.poll_seconds = std::clamp(seconds_left / kPollsInTheTimeLeft, kFastestPoll, kSlowestPoll);
        // If the whole bag is shorter than one answer takes, the first node to ask must not get it all.
        const auto cover = [&](double requests) {
            const double wait = supply.poll_seconds + 2 * kFastestPoll + requests * kServiceSeconds;
            return std::min(wait * rate, static_cast<double>(tasks_) / static_cast<double>(kShare * ranks_));
        };
        supply.rank_low_water = static_cast<std::uint64_t>(cover(static_cast<double>(request.ranks)));
        const double node_cover = nodes_ == 1 ? 0 : cover(nodes_);
        // With slow tasks (a = 0), a reserve at the leader would lie idle while other nodes run out.
        if (supply.rank_low_water > 0)
            supply.node_low_water = static_cast<std::uint64_t>(node_cover * static_cast<double>(request.ranks));
    }
    supply.chunk_size = std::max({std::uint64_t{1}, share, supply.rank_low_water});
    const std::uint64_t size = std::max({std::uint64_t{1}, request.idle, left * request.ranks / (kShare * ranks_),
                                         supply.node_low_water, supply.rank_low_water * request.ranks});
    supply.tasks = {next_, next_ + std::min(left, size)};
    next_ = supply.tasks.end;
    supply.last = next_ == tasks_;
    return supply;
}

void RangeQueue::add(IndexRange tasks) {
    if (!tasks.empty()) ranges_.push_back(tasks);
    size_ += tasks.size();
}

IndexRange RangeQueue::take(std::uint64_t most) {
    if (ranges_.empty()) return {};
    IndexRange& first = ranges_.front();
    const IndexRange taken{first.begin, std::min(first.end, first.begin + most)};
    first.begin = taken.end;
    if (first.empty()) ranges_.pop_front();
    size_ -= taken.size();
    return taken;
}

void NodeQueue::add(const NodeSupply& supply) {
    assert(!latest_.last);
    request_open_ = false;
    latest_ = supply;
    waiting_.add(supply.tasks);
}

TaskChunk NodeQueue::take(std::uint64_t idle, std::uint64_t ranks) {
    const std::uint64_t chunk =
        latest_.last ? std::min(latest_.chunk_size, (waiting_.size() + ranks - 1) / ranks) : latest_.chunk_size;
    return {waiting_.take(std::max(chunk, idle)), latest_.rank_low_water};
}

void RankQueue::add(const TaskChunk& chunk) {
    assert(!closed_);
    request_open_ = false;
    low_water_ = chunk.low_water;
    closed_ = chunk.tasks.empty();
    waiting_.add(chunk.tasks);
}

IndexRange RankQueue::take() {
    const IndexRange batch =
        waiting_.take(std::clamp<std::uint64_t>(waiting_.size() / (16 * workers_), 1, kLargestBatch));
    busy_ += batch.empty() ? 0 : 1;
    return batch;
}

TaskRequest RankQueue::open_request() {
    request_open_ = true;
    return {.workers = workers_, .idle = workers_ - std::min(workers_, waiting_.size() + busy_)};
}

}  // namespace paretopath::kernels
