#include "kernels/distributed/projection.h"

#include <utility>

#include "kernels/distributed/exchange.h"
#include "kernels/distributed/replayed_workers.h"

namespace paretopath::kernels {
namespace {

class EventSimulation {
public:
    EventSimulation(std::span<const double> times, const ClusterModel& cluster) : cluster_(cluster) {
        for (int rank = 0; rank < cluster.ranks; ++rank) {
            ranks_.emplace_back(regular_tree(rank, cluster.ranks, cluster.ranks_per_node), times, cluster.threads,
                                [this](int to, const Message& message) { send(to, message); });
        }
    }

    Projection run() {
        // Every rank has its first chunk before the clock starts.
        for (Rank& rank : ranks_) rank.exchange.request(0, RankQueue(cluster_.threads).open_request(), {});
        play();
        started_ = true;
        for (Rank& rank : ranks_) advance(rank);
        play();
        for (const Rank& rank : ranks_) result_.seconds = std::max(result_.seconds, rank.workers.last_end());
        result_.requests = ranks_[0].exchange.requests();
        return result_;
    }

private:
    struct Rank {
        Rank(RankTree its_tree, std::span<const double> times, int threads, Exchange::Send send)
            : tree(std::move(its_tree)), exchange(tree, {times.size()}, std::move(send)), workers(times, threads) {}

        RankTree tree;
        Exchange exchange;
        ReplayedWorkers workers;
        WorkDone reported;
        bool asked = false;
        double awake_until = 0, next_wake = HUGE_VAL;
    };
    struct Event {
        double time;
        std::uint64_t number;  // keeps the order of messages
        int rank;
        std::optional<Message> message;  // or else a batch ends

        bool operator<(const Event& other) const { return std::tie(time, number) > std::tie(other.time, other.number); }
    };

    // Schedules a message for the receiver's first poll after it has arrived.
    void send(int to, const Message& message) {
        Rank& receiver = ranks_[static_cast<std::size_t>(to)];
        const double arrival = now_ + (message.between_nodes ? cluster_.latency : 0);
        if (started_ && arrival > receiver.awake_until) {
            const bool expected = receiver.asked || receiver.exchange.awaits_supply();
            const double poll = expected ? kFastestPoll : receiver.exchange.poll_seconds();
            receiver.awake_until += std::ceil((arrival - receiver.awake_until) / poll) * poll;
        }
        receiver.awake_until += started_ ? kServiceSeconds : 0;
        add_event(receiver.awake_until, to, message);
    }

    void add_event(double time, int rank, const std::optional<Message>& message) {
        ++events_made_;
        events_.push({time, events_made_, rank, message});
    }

    // Handles events in the order of their times until none is left.
    void play() {
        while (!events_.empty()) {
            const Event event = events_.top();
            events_.pop();
            now_ = event.time;
            Rank& rank = ranks_[static_cast<std::size_t>(event.rank)];
            if (event.message) rank.exchange.handle(*event.message);
            if (started_) advance(rank);
        }
    }

    // Brings a rank up to the present: its workers take what has been granted, and it requests more if that is due.
    void advance(Rank& rank) {
        rank.workers.run_until(now_);
        while (true) {
            if (const std::optional<TaskChunk> chunk = rank.exchange.take_chunk(0)) {
                rank.workers.add(*chunk, now_);
                rank.asked = false;
            }
            if (!rank.workers.queue().should_request()) break;
            const WorkDone unreported = rank.workers.work_done() - rank.reported;
            rank.reported = rank.workers.work_done();
            rank.asked = true;
            rank.awake_until = std::max(rank.awake_until, now_);
            rank.exchange.request(0, rank.workers.queue().open_request(), unreported);
        }
        const double end = rank.workers.next_end();
        const bool is_new = rank.next_wake != end || end == now_;
        rank.next_wake = end;
        if (is_new && end < HUGE_VAL) add_event(end, rank.tree.rank, std::nullopt);
    }

    ClusterModel cluster_;
    std::deque<Rank> ranks_;
    std::priority_queue<Event> events_;
    std::uint64_t events_made_ = 0;
    bool started_ = false;
    double now_ = 0;
    Projection result_;
};

}  // namespace

double best_seconds(std::span<const double> task_seconds, const ClusterModel& cluster) {
    const double total = std::accumulate(task_seconds.begin(), task_seconds.end(), 0.0);
    return std::max(total / cluster.ranks / cluster.threads, std::ranges::max(task_seconds));
}

Projection project_schedule(std::span<const double> task_seconds, const ClusterModel& cluster) {
    Projection projection = EventSimulation(task_seconds, cluster).run();
    projection.best_seconds = best_seconds(task_seconds, cluster);
    return projection;
}

}  // namespace paretopath::kernels
