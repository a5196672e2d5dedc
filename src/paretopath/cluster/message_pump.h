// A rank's main thread during a run. Whatever it waits for, it keeps its messages moving, since others may need it.
#pragma once

#include "paretopath/cluster/communicator.h"

namespace paretopath::cluster {

// The workers of one rank on one cell.
class TaskConsumer {
public:
    TaskConsumer() = default;
    TaskConsumer(const TaskConsumer&) = delete;
    TaskConsumer& operator=(const TaskConsumer&) = delete;
    virtual ~TaskConsumer() = default;

    virtual void add(const Grant& grant) = 0;
    // Drops the tasks in flight and those that wait.
    virtual void cancel() = 0;
    // Something once for each time that more tasks are needed.
    virtual std::optional<Want> wanted() = 0;
    virtual Tally tally() const = 0;
    virtual bool ended() = 0;
    // Returns early when more tasks are needed, or when the last worker ends.
    virtual void sleep(double seconds) = 0;
};

class MessagePump {
public:
    // `tasks` has their number for each cell. `chores` runs at every turn; while it returns true, the node does not
    // arrive at a meeting.
    MessagePump(Communicator& team, const std::vector<std::uint64_t>& tasks, std::function<bool()> chores);

    // Empty if the cell has no task left, or the run is halted.
    Grant first_grant(std::uint32_t cell, int workers);
    // Until they have ended.
    void supply(std::uint32_t cell, TaskConsumer& hands);
    void wait_until(const std::function<bool()>& ready);
    // Every rank comes here equally often. False on all of them if the run is halted.
    bool meet();
    // The same, and all leave it at nearly the same moment.
    bool line_up();

    // Halts the run on all ranks.
    void stop();
    bool halted() const { return stopping_ || exchange_.halted(); }

    const Exchange& exchange() const { return exchange_; }
    double seconds_in_messages() const { return seconds_in_messages_; }

private:
    void take_turn();
    double pause(bool expects_message) const;

    Communicator& team_;
    Exchange exchange_;
    std::function<bool()> chores_;
    bool stopping_ = false;
    double last_news_, last_passed_on_, seconds_in_messages_ = 0;
};

}  // namespace paretopath::cluster
