// Guided self-scheduling of independent tasks on a cluster: how many tasks each node, rank and worker gets at a time.
//
// A node is a machine, a rank is one of its processes, and a worker is a thread of a rank. One rank of each node is its
// leader, and rank 0 is also the root. This file uses neither MPI nor threads; exchange.h has the messages.
//
// Problem      Share a bag of T tasks, of unknown and uneven length, among P ranks on N nodes, so that all ranks end at
//              nearly the same time and few messages are needed.
// Method       The root cuts the tasks into supplies for the nodes (RootScheduler), a leader cuts its supplies into
//              chunks for its ranks (NodeQueue), and a rank cuts its chunks into batches for its workers (RankQueue).
//              The sizes shrink with the work that is left. Let the root have L tasks left, and a node of p ranks with
//              w workers each ask, of which i are idle. F tasks are finished, and a rank finishes r in a second:
//
//                poll interval    t = (T - F) / (200 P r), within kFastestPoll and kSlowestPoll
//                cover(k)           = min(r (t + 2 kFastestPoll + k kServiceSeconds), T / 3P)
//                rank's low water a = cover(p), or L / 12P while r is unknown
//                node's low water b = p cover(N), or 0 if N = 1, a = 0 or r is unknown
//                supply             = min(L, max(1, i, p L / 3P, b, p a))
//                chunk            c = max(1, L / 3P, a); after the last supply, at most 1 / p of the node's queue
//                batch              = 1 / 16w of the rank's queue, within 1 and 32
//
//              cover(k) is the number of tasks that a rank finishes while it waits behind k requests. A queue is
//              refilled at its low water, so the answer comes before the queue is empty. If one task outlasts that
//              wait, then a = b = 0: a rank asks only for idle workers, and no task is queued behind a slow one.
// Invariant    Each task is in exactly one place: with the root, in a message, in one queue, or with one worker. The
//              root hands out consecutive ranges, and a queue removes what it hands on.
// Termination  Every supply has a task until none is left, and from then on is marked `last`. A leader gives an empty
//              chunk only after its last supply, when its queue is empty. A rank is done with the bag when it has got
//              an empty chunk and run its own queue dry. So when all ranks are done, no task is left anywhere.
// Cost         O(N log T) requests to the root, and O(p log T) to a leader. A chunk lasts at least as long as a round
//              of requests, so requests do not pile up.
// Source       Polychronopoulos and Kuck, "Guided self-scheduling", IEEE Transactions on Computers C-36 (1987), whose
//              chunk is L / P. The factor 3, the leaders and the low waters are added here.
#pragma once

#include <cassert>
#include <deque>

#include "kernels/distributed/ranges.h"

namespace paretopath::kernels {

inline constexpr double kServiceSeconds = 2e-6;  // the time to serve one request; assumed, not measured
// Seconds between two polls for messages. A leader sleeps in between, since it shares its CPUs with workers.
inline constexpr double kFastestPoll = 100e-6, kSlowestPoll = 2e-3;

// A number of finished tasks, and the sum of their times.
struct WorkDone {
    std::uint64_t tasks = 0;
    double seconds = 0;

    WorkDone& operator+=(const WorkDone& more) { return *this = {tasks + more.tasks, seconds + more.seconds}; }
    WorkDone operator-(const WorkDone& earlier) const { return {tasks - earlier.tasks, seconds - earlier.seconds}; }
};

// A request for more tasks, from a rank or from a leader on behalf of its node.
struct TaskRequest {
    std::uint64_t ranks = 1, workers = 1;  // p and w
    std::uint64_t idle = 0;                // i: the workers that have no task now
};

// The tasks that a leader gives to one rank.
struct TaskChunk {
    IndexRange tasks;             // empty if the bag has no more for this rank
    std::uint64_t low_water = 0;  // a
};

// The tasks that the root gives to one node, and the sizes that the leader is to use from now on.
struct NodeSupply {
    IndexRange tasks;
    std::uint64_t rank_low_water = 0;    // a
    bool last = false;                   // the root has no task left
    std::uint64_t chunk_size = 1;        // c
    std::uint64_t node_low_water = 0;    // b
    double poll_seconds = kSlowestPoll;  // t
};

// The root's view of one bag: which tasks are not handed out yet, and how fast tasks are finished.
class RootScheduler {
public:
    RootScheduler(std::uint64_t tasks, int ranks, int nodes)
        : tasks_(tasks), ranks_(static_cast<std::uint64_t>(ranks)), nodes_(nodes) {}

    // Hands out the next supply, by the formulas above.
    NodeSupply next(const TaskRequest& request);
    // Adds finished tasks to the estimate of the rate r.
    void observe(const WorkDone& more) { observed_ += more; }

    std::uint64_t tasks() const { return tasks_; }
    std::uint64_t finished() const { return observed_.tasks; }

private:
    std::uint64_t tasks_, ranks_, next_ = 0;
    int nodes_;
    WorkDone observed_;
};

// A first-in, first-out queue of tasks, held as ranges.
class RangeQueue {
public:
    void add(IndexRange tasks);
    // Removes and returns up to `most` tasks from the first range. The result is empty if the queue is.
    IndexRange take(std::uint64_t most);
    std::uint64_t size() const { return size_; }

private:
    std::deque<IndexRange> ranges_;
    std::uint64_t size_ = 0;
};

// The tasks that a leader holds for its node. At most one request to the root is open at a time.
class NodeQueue {
public:
    // Takes the root's answer to the open request.
    void add(const NodeSupply& supply);
    // Whether a rank's request can be answered now: with tasks, or with the news that there are no more.
    bool can_answer() const { return waiting_.size() > 0 || latest_.last; }
    // Cuts a chunk for one of the node's `ranks`. The chunk is enlarged to cover that rank's `idle` workers.
    TaskChunk take(std::uint64_t idle, std::uint64_t ranks);

    // Whether it is time to ask the root for another supply. `ranks_wait` says that a rank's request is unanswered.
    bool should_request(bool ranks_wait) const {
        return !request_open_ && !latest_.last && (ranks_wait || waiting_.size() < latest_.node_low_water);
    }
    void open_request() { request_open_ = true; }
    bool request_is_open() const { return request_open_; }
    double poll_seconds() const { return latest_.poll_seconds; }

private:
    RangeQueue waiting_;
    NodeSupply latest_;
    bool request_open_ = false;
};

// The tasks that one rank holds for its workers. At most one request to the leader is open at a time.
class RankQueue {
public:
    explicit RankQueue(int workers) : workers_(static_cast<std::uint64_t>(workers)) {}

    // Takes the leader's answer to the open request.
    void add(const TaskChunk& chunk);
    // Cuts a batch for one worker, which counts as busy until it calls finish(). The batch is empty if no task waits.
    IndexRange take();
    void finish() {
        assert(busy_ > 0);
        --busy_;
    }

    // Whether it is time to ask for another chunk: fewer tasks wait than the idle workers and the low water need.
    bool should_request() const {
        return !request_open_ && !closed_ && waiting_.size() + busy_ < workers_ + low_water_;
    }
    // Notes that a request is open, and returns what it should say.
    TaskRequest open_request();
    // Whether no task waits and none will come. Workers may still be busy.
    bool exhausted() const { return closed_ && waiting_.size() == 0; }

private:
    std::uint64_t workers_, busy_ = 0, low_water_ = 0;
    RangeQueue waiting_;
    bool request_open_ = false;
    bool closed_ = false;  // an empty chunk has come
};

}  // namespace paretopath::kernels
