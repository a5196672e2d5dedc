#include "paretopath/cluster/message_pump.h"

#include "paretopath/base/system/machine.h"

namespace paretopath::cluster {
namespace {

constexpr double kIdlePoll = 0.01;
constexpr double kReportEvery = 0.25;
constexpr double kPollsInASilence = 16;

}  // namespace

MessagePump::MessagePump(Communicator& communicator, const std::vector<std::uint64_t>& tasks,
                         std::function<bool()> on_poll)
    : communicator_(communicator),
      exchange_(communicator.tree(), tasks,
                [this](int to, const kernels::Message& message) {
                    communicator_.send(to, message);
                    last_traffic_ = communicator_.now();
                }),
      on_poll_(std::move(on_poll)),
      last_traffic_(communicator.now()),
      last_passed_on_(last_traffic_) {}

void MessagePump::poll() {
    {
        const Stopwatch stopwatch(seconds_in_messages_);
        while (const std::optional<kernels::Message> message = communicator_.receive()) {
            exchange_.handle(*message);
            last_traffic_ = communicator_.now();
        }
    }
    if (stopping_) exchange_.stop();
    // A rank arrives only once its leader has begun to receive all its records. So if none is in flight or unwritten
    // after the arrivals have been handled, the records of all ranks that have arrived are on the disk.
    const bool writing = on_poll_();
    if (!writing && !communicator_.has_records_in_flight()) exchange_.pass_on_arrivals();
    if (communicator_.now() > last_passed_on_ + kReportEvery) {
        last_passed_on_ = communicator_.now();
        exchange_.pass_on_reports();
    }
}

// While an answer is expected, the interval grows with the time since the last message, so that the delay it adds
// stays a small share of the wait.
double MessagePump::poll_interval(bool expects_message) const {
    if (communicator_.has_records_in_flight()) return kernels::kFastestPoll;
    const kernels::RankTree& tree = communicator_.tree();
    const bool serves = tree.leads_node() && (tree.members.size() > 1 || tree.leaders.size() > 1);
    const double longest = serves ? exchange_.poll_seconds() : kIdlePoll;
    if (!expects_message && !exchange_.awaits_supply()) return longest;
    return std::clamp((communicator_.now() - last_traffic_) / kPollsInASilence, kernels::kFastestPoll, longest);
}

void MessagePump::wait_until(const std::function<bool()>& ready) {
    last_traffic_ = communicator_.now();
    for (poll(); !ready(); poll()) communicator_.sleep(poll_interval(true));
}

kernels::TaskChunk MessagePump::first_chunk(std::uint32_t cell, int workers) {
    if (halted()) return {};
    exchange_.request(cell, kernels::RankQueue(workers).open_request(), {});
    std::optional<kernels::TaskChunk> chunk;
    wait_until([&] {
        chunk = exchange_.take_chunk(cell);
        return chunk || halted();
    });
    return chunk.value_or(kernels::TaskChunk{});
}

void MessagePump::supply(std::uint32_t cell, TaskConsumer& workers) {
    kernels::WorkDone reported;
    double last_report = communicator_.now();
    for (bool request_open = false; !workers.ended();) {
        if (halted()) workers.cancel();
        const std::optional<kernels::TaskRequest> request = workers.take_request();
        if (request || communicator_.now() > last_report + kReportEvery) {
            const kernels::WorkDone done = workers.work_done();
            request ? exchange_.request(cell, *request, done - reported) : exchange_.report(cell, done - reported);
            request_open |= request.has_value();
            reported = done;
            last_report = communicator_.now();
        }
        poll();
        if (const std::optional<kernels::TaskChunk> chunk = exchange_.take_chunk(cell)) {
            workers.add(*chunk);
            request_open = false;
        }
        workers.sleep(poll_interval(request_open));
    }
    exchange_.report(cell, workers.work_done() - reported);
}

bool MessagePump::barrier() {
    wait_until([&] { return !communicator_.has_records_in_flight(); });
    exchange_.arrive();
    wait_until([&] { return !exchange_.at_barrier(); });
    return !exchange_.halted_before_barrier();
}

// Ranks that reach the first barrier early poll slowly by its end. At the second, none has waited long.
bool MessagePump::tight_barrier() { return barrier() && barrier(); }

void MessagePump::stop() {
    stopping_ = true;
    exchange_.stop();
}

}  // namespace paretopath::cluster
