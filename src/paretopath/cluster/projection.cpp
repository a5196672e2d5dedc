#include "paretopath/cluster/projection.h"

#include <cmath>
#include <numeric>
#include <queue>
#include <utility>

#include "paretopath/cluster/schedule.h"

namespace paretopath::cluster {
namespace {

class Simulation {
public:
    Simulation(std::span<const double> times, const Cluster& cluster)
        : times_(times),
          cluster_(cluster),
          dispatcher_(times.size(), cluster.ranks, cluster.threads),
          ranks_(static_cast<std::size_t>(cluster.ranks), Rank{Backlog(cluster.threads), cluster.threads}) {}

    Projection run() {
        for (int rank = 0; rank < cluster_.ranks; ++rank)
            events_.push({0, Event::granted, rank, dispatcher_.first(rank)});
        while (!events_.empty()) {
            const Event event = events_.top();
            events_.pop();
            handle(event);
        }
        return result_;
    }

private:
    struct Rank {
        Backlog backlog;
        int idle;
        std::uint64_t unreported = 0;
        double unreported_seconds = 0;
    };
    struct Event {
        enum Kind { granted, finished, asked };

        double time;
        Kind kind;
        int rank;
        Grant grant;  // for `finished`, the tasks that ended

        bool operator<(const Event& other) const { return time > other.time; }
    };

    double seconds_of(Range tasks) const {
        const auto some = times_.subspan(tasks.begin, tasks.size());
        return std::accumulate(some.begin(), some.end(), 0.0);
    }

    void handle(const Event& event) {
        Rank& rank = ranks_[static_cast<std::size_t>(event.rank)];
        if (event.kind == Event::asked) return serve(event, rank);
        if (event.kind == Event::granted) {
            rank.backlog.add(event.grant);
        } else {
            rank.backlog.finish();
            ++rank.idle;
            rank.unreported += event.grant.tasks.size();
            rank.unreported_seconds += seconds_of(event.grant.tasks);
            result_.seconds = event.time;
        }
        for (Range batch; rank.idle > 0 && !(batch = rank.backlog.take()).empty(); --rank.idle)
            events_.push({event.time + seconds_of(batch), Event::finished, event.rank, {batch}});
        if (rank.backlog.hungry()) {
            rank.backlog.ask();
            events_.push({event.time + (event.rank == 0 ? 0 : cluster_.latency), Event::asked, event.rank, {}});
        }
    }

    void serve(const Event& request, Rank& rank) {
        ++result_.requests;
        if (request.time > coordinator_free_) {  // it sleeps; only its own rank can wake it early
            const double poll = dispatcher_.poll_seconds();
            coordinator_free_ = request.rank == 0
                                    ? request.time
                                    : coordinator_free_ + std::ceil((request.time - coordinator_free_) / poll) * poll;
        }
        coordinator_free_ += kServiceSeconds;
        dispatcher_.observe(std::exchange(rank.unreported, 0), std::exchange(rank.unreported_seconds, 0));
        const double way_back = request.rank == 0 ? 0 : cluster_.latency + kFastestPoll;
        events_.push({coordinator_free_ + way_back, Event::granted, request.rank, dispatcher_.next()});
    }

    std::span<const double> times_;
    Cluster cluster_;
    Dispatcher dispatcher_;
    std::vector<Rank> ranks_;
    std::priority_queue<Event> events_;
    double coordinator_free_ = 0;
    Projection result_;
};

}  // namespace

Projection project(std::span<const double> task_seconds, const Cluster& cluster) {
    Projection projection = Simulation(task_seconds, cluster).run();
    const double total = std::accumulate(task_seconds.begin(), task_seconds.end(), 0.0);
    projection.best_seconds = std::max(total / cluster.ranks / cluster.threads, std::ranges::max(task_seconds));
    return projection;
}

}  // namespace paretopath::cluster
