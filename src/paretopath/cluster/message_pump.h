// Drives a rank's Exchange (kernels/distributed/exchange.h) over a Communicator, on the rank's main thread.
//
// Every wait here polls for messages, so a leader serves its ranks, and the root the leaders, whatever it is waiting
// for itself. The exchange needs that to be free of deadlock. Each cell of a study is one bag of tasks.
#pragma once

#include "paretopath/cluster/communicator.h"

namespace paretopath::cluster {

// The workers of one rank on one cell, as the main thread sees them: real threads, or simulated ones.
class TaskConsumer {
public:
    TaskConsumer() = default;
    TaskConsumer(const TaskConsumer&) = delete;
    TaskConsumer& operator=(const TaskConsumer&) = delete;
    virtual ~TaskConsumer() = default;

    // Queues a chunk for the workers. An empty chunk tells them that no more will come.
    virtual void add(const kernels::TaskChunk& chunk) = 0;
    // Makes the workers drop their running and queued tasks, and end.
    virtual void cancel() = 0;
    // Returns a request if the workers need more tasks. No further one is returned until add() has answered it.
    virtual std::optional<kernels::TaskRequest> take_request() = 0;
    virtual kernels::WorkDone work_done() const = 0;
    // Whether all workers have ended.
    virtual bool ended() = 0;
    // Sleeps for so long, or until more tasks are needed, a worker fails, or the last worker ends.
    virtual void sleep(double seconds) = 0;
};

class MessagePump {
public:
    // `tasks` has the number of tasks in each cell. `on_poll` is called at every poll. On a leader, it holds the
    // barrier back for as long as it returns true.
    MessagePump(Communicator& communicator, const std::vector<std::uint64_t>& tasks, std::function<bool()> on_poll);

    // Requests this rank's first chunk of a cell, and waits for it. The chunk is empty if the cell has no task left,
    // or if the run is halted.
    kernels::TaskChunk first_chunk(std::uint32_t cell, int workers);
    // Keeps the workers supplied with chunks of a cell until they have ended. It cancels them if the run is halted.
    void supply(std::uint32_t cell, TaskConsumer& workers);
    // Polls and sleeps until `ready` returns true.
    void wait_until(const std::function<bool()>& ready);
    // Waits until all ranks have called it and their records have reached their leaders. Returns whether the run goes
    // on, which is the same on all ranks. Every rank must call it equally often.
    bool barrier();
    // A barrier that all ranks leave at nearly the same moment, for starting a clock.
    bool tight_barrier();

    // Halts the run: on this rank at once, and on the others by way of the root.
    void stop();
    bool halted() const { return stopping_ || exchange_.halted(); }

    const kernels::Exchange& exchange() const { return exchange_; }
    double seconds_in_messages() const { return seconds_in_messages_; }

private:
    // Handles the messages that have come, calls `on_poll`, and on a leader passes arrivals and reports on.
    void poll();
    // Returns how long to sleep before the next poll.
    double poll_interval(bool expects_message) const;

    Communicator& communicator_;
    kernels::Exchange exchange_;
    std::function<bool()> on_poll_;
    bool stopping_ = false;
    double last_traffic_, last_passed_on_, seconds_in_messages_ = 0;
};

}  // namespace paretopath::cluster
