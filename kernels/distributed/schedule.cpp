#include "kernels/distributed/schedule.h"

namespace paretopath::cluster {
namespace {

constexpr std::uint64_t kShare = 3;  // a chunk is a third of a rank's fair share of what is left
constexpr std::uint64_t kLargestBatch = 32;
constexpr double kPollsInTheRest = 200;

}  // namespace

Supply Dispatcher::next(const Want& want) {
    const std::uint64_t left = tasks_ - next_;
    const std::uint64_t share = left / (kShare * ranks_);
    Supply supply{.grant = {.ahead = share / 4}, .poll_seconds = kSlowestPoll / 4};  // until the pace is known
    if (observed_.seconds > 0) {
        const double rate = static_cast<double>(observed_.tasks * want.workers) / observed_.seconds;  // of one rank
        const double seconds_left = static_cast<double>(tasks_ - observed_.tasks) / static_cast<double>(ranks_) / rate;
        supply.poll_seconds = std::clamp(seconds_left / kPollsInTheRest, kFastestPoll, kSlowestPoll);
        // If the whole cell is shorter than one answer takes, the first to ask must not get it all.
        const auto tasks_until_answered = [&](double askers) {
            const double wait = supply.poll_seconds + 2 * kFastestPoll + askers * kServiceSeconds;
            return std::min(wait * rate, static_cast<double>(tasks_) / static_cast<double>(kShare * ranks_));
        };
        supply.grant.ahead = static_cast<std::uint64_t>(tasks_until_answered(static_cast<double>(want.ranks)));
        const double lasts_one_rank = nodes_ == 1 ? 0 : tasks_until_answered(nodes_);
        // Ranks that wait for one slow task each would leave a stock idle.
        if (supply.grant.ahead > 0)
            supply.low = static_cast<std::uint64_t>(lasts_one_rank * static_cast<double>(want.ranks));
    }
    supply.chunk = std::max({std::uint64_t{1}, share, supply.grant.ahead});
    const std::uint64_t size = std::max({std::uint64_t{1}, want.idle, left * want.ranks / (kShare * ranks_), supply.low,
                                         supply.grant.ahead * want.ranks});
    supply.grant.tasks = {next_, next_ + std::min(left, size)};
    next_ = supply.grant.tasks.end;
    supply.last = next_ == tasks_;
    return supply;
}

void TaskQueue::add(Range tasks) {
    if (!tasks.empty()) ranges_.push_back(tasks);
    size_ += tasks.size();
}

Range TaskQueue::take(std::uint64_t most) {
    if (ranges_.empty()) return {};
    Range& first = ranges_.front();
    const Range taken{first.begin, std::min(first.end, first.begin + most)};
    first.begin = taken.end;
    if (first.empty()) ranges_.pop_front();
    size_ -= taken.size();
    return taken;
}

void Stock::add(const Supply& supply) {
    assert(!latest_.last);
    asked_ = false;
    latest_ = supply;
    waiting_.add(supply.grant.tasks);
}

Grant Stock::take(std::uint64_t idle, std::uint64_t ranks) {
    const std::uint64_t chunk =
        latest_.last ? std::min(latest_.chunk, (waiting_.size() + ranks - 1) / ranks) : latest_.chunk;
    return {waiting_.take(std::max(chunk, idle)), latest_.grant.ahead};
}

void Backlog::add(const Grant& grant) {
    assert(!closed_);
    asked_ = false;
    ahead_ = grant.ahead;
    closed_ = grant.tasks.empty();
    waiting_.add(grant.tasks);
}

Range Backlog::take() {
    const Range batch = waiting_.take(std::clamp<std::uint64_t>(waiting_.size() / (16 * workers_), 1, kLargestBatch));
    busy_ += batch.empty() ? 0 : 1;
    return batch;
}

Want Backlog::ask() {
    asked_ = true;
    return {.workers = workers_, .idle = workers_ - std::min(workers_, waiting_.size() + busy_)};
}

}  // namespace paretopath::cluster
