#include "paretopath/cluster/schedule.h"

namespace paretopath::cluster {
namespace {

constexpr std::uint64_t kShare = 3;  // a chunk is a third of a rank's fair share of what is left
constexpr std::uint64_t kLargestBatch = 32;
constexpr double kSlowestPoll = 2e-3;

}  // namespace

Dispatcher::Dispatcher(std::uint64_t tasks, int ranks, int threads)
    : tasks_(tasks),
      ranks_(static_cast<std::uint64_t>(ranks)),
      threads_(static_cast<std::uint64_t>(threads)),
      first_size_(std::max(tasks / (kShare * ranks_), std::min(threads_, (tasks + ranks_ - 1) / ranks_))),
      next_(std::min(tasks, first_size_ * ranks_)) {}

Grant Dispatcher::first(int rank) const {
    const std::uint64_t begin = std::min(tasks_, first_size_ * static_cast<std::uint64_t>(rank));
    return {{begin, std::min(tasks_, begin + first_size_)}, first_size_ / 4};
}

Grant Dispatcher::next() {
    const double answer_seconds = poll_seconds() + 2 * kFastestPoll + static_cast<double>(ranks_) * kServiceSeconds;
    const double rate = observed_seconds_ > 0 ? static_cast<double>(observed_ * threads_) / observed_seconds_ : 0;
    // If the whole cell is shorter than one answer takes, the first ranks to ask must not get it all.
    const std::uint64_t most = (tasks_ + ranks_ - 1) / ranks_ - first_size_;
    const auto ahead = static_cast<std::uint64_t>(std::min(answer_seconds * rate, static_cast<double>(most)));
    const std::uint64_t left = tasks_ - next_;
    const std::uint64_t begin = next_;
    next_ += std::min(left, std::max({std::uint64_t{1}, left / (kShare * ranks_), ahead}));
    assert(next_ <= tasks_);
    return {{begin, next_}, ahead};
}

void Dispatcher::observe(std::uint64_t tasks, double seconds) {
    observed_ += tasks;
    observed_seconds_ += seconds;
}

double Dispatcher::poll_seconds() const {
    if (observed_ == 0) return kSlowestPoll / 4;
    const double seconds_left = observed_seconds_ / static_cast<double>(observed_) *
                                static_cast<double>(tasks_ - observed_) / static_cast<double>(ranks_ * threads_);
    return std::clamp(seconds_left / 200, kFastestPoll, kSlowestPoll);
}

void Backlog::add(const Grant& grant) {
    assert(!closed_);
    asked_ = false;
    ahead_ = grant.ahead;
    closed_ = grant.tasks.empty();
    if (!closed_) chunks_.push_back(grant.tasks);
    waiting_ += grant.tasks.size();
}

Range Backlog::take() {
    if (chunks_.empty()) return {};
    Range& chunk = chunks_.front();
    const std::uint64_t size = std::clamp<std::uint64_t>(waiting_ / (16 * threads_), 1, kLargestBatch);
    const Range batch{chunk.begin, std::min(chunk.end, chunk.begin + size)};
    chunk.begin = batch.end;
    if (chunk.empty()) chunks_.pop_front();
    waiting_ -= batch.size();
    ++busy_;
    return batch;
}

}  // namespace paretopath::cluster
