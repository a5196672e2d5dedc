// The messages between ranks, and what each rank does about them. It has no clock and no MPI: the caller delivers them.
//
// Problem      Carry the requests, supplies and chunks of schedule.h for several bags of tasks, let any rank stop all
//              ranks, and provide a barrier at which a rank goes on serving the others.
// Method       A tree: a rank talks only to its node's leader, and a leader only to its ranks and to the root. A leader
//              also plays the role of a rank, and the root all three roles. "Up" is toward the root.
//
//                kind     way   the leader                                the root, or the rank
//                request  up    grants a chunk, or requests a supply      grants a supply at once
//                grant    down  queues the supply, grants waiting ranks   keeps the chunk for take_chunk()
//                report   up    adds it up, and passes it on later        updates the rate
//                stop     up    passes the first one on                   sends `halt` to all leaders, once
//                halt     down  passes it on to its ranks                 is halted(), and drops its tasks
//                arrive   up    passes it on when all its ranks are in    sends `release` when all nodes are in
//                release  down  passes it on to its ranks                 leaves the barrier
//
//              The caller must deliver the messages between two ranks in order, and keep handling them while it waits.
// Invariant    Every request gets one grant, so no task is lost or doubled on its way (see schedule.h). The exception
//              is a rank that has halted: it waits for no grant any more, and the next run redoes what it dropped.
//              All ranks agree at each barrier on whether the run is halted: the root sends `halt` and `release` to all
//              leaders in one order, and each leader passes them on in that order.
// Termination  No handler waits. The root answers a request at once. A leader that cannot answer has a request open at
//              the root, and answers when the grant comes, unless its whole node is at the barrier and so wants no
//              answer. So no rank waits in a cycle. A barrier ends once every rank has arrived and every leader has
//              called pass_on_arrivals().
//              After `arrive`, a rank or a node sends nothing up but `stop` until its release, and the grant for an
//              earlier request precedes that release. So only `stop` and `halt` can outlast the last barrier.
// Cost         Beside requests and reports, a barrier or a stop takes O(P) messages for P ranks. Of these the root
//              handles O(N) for N nodes, and those of its own node.
// Source       The scheduling is that of schedule.h. The barrier is a plain gather and broadcast over the tree.
#pragma once

#include <functional>
#include <optional>

#include "kernels/distributed/schedule.h"

namespace paretopath::kernels {

// One rank's place in the tree.
struct RankTree {
    int rank = 0, ranks = 1, leader = 0;
    std::vector<int> members{0};  // on a leader: the ranks of its node, itself included
    std::vector<int> leaders{0};  // on the root: all leaders, itself included

    bool leads_node() const { return rank == leader; }
};

// Returns a rank's place if each node has `ranks_per_node` consecutive ranks.
RankTree regular_tree(int rank, int ranks, int ranks_per_node);

// A message of the table above. It is sent as plain bytes.
struct Message {
    enum Kind : std::uint32_t { request, report, stop, arrive, grant, halt, release };

    Kind kind = report;
    bool between_nodes = false;  // between a leader and the root, rather than a leader and its ranks
    int sender = 0;
    std::uint32_t bag = 0;
    WorkDone finished;   // in a request or a report: the work since the sender's last one
    TaskRequest wanted;  // in a request
    NodeSupply supply;   // in a grant; to a rank, only `tasks` and `rank_low_water`

    bool goes_up() const { return kind <= arrive; }
};

// One rank's state in the protocol.
class Exchange {
public:
    using Send = std::function<void(int to, const Message&)>;

    // `bag_sizes` has the number of tasks in each bag. `send` must not block. The tree must outlive the exchange.
    Exchange(const RankTree& tree, const std::vector<std::uint64_t>& bag_sizes, Send send);

    // Acts on a message that has come, which may send others.
    void handle(const Message& message);

    // Asks the leader for a chunk of a bag, and reports the work since the last request or report.
    void request(std::uint32_t bag, const TaskRequest& wanted, const WorkDone& finished);
    // Returns the answer to the last request(), once, or nothing if it has not come.
    std::optional<TaskChunk> take_chunk(std::uint32_t bag);
    // Reports the work since the last request or report.
    void report(std::uint32_t bag, const WorkDone& finished);

    // Asks the root to halt all ranks. Further calls do nothing.
    void stop();
    bool halted() const { return rank_.halted; }

    // Enters the barrier without waiting. at_barrier() is true until all ranks have entered it.
    void arrive();
    bool at_barrier() const { return rank_.at_barrier; }
    // Whether `halt` came before the last `release`. Unlike halted(), it is the same on all ranks.
    bool halted_before_barrier() const { return rank_.halted_before_barrier; }

    // On a leader: sends the root the work that its ranks have reported.
    void pass_on_reports();
    // On a leader: tells the root that the node is at the barrier, if all its ranks are. The caller holds the barrier
    // back by not calling this.
    void pass_on_arrivals();
    // On a leader: whether a request to the root is open, and how often the root wants it to poll.
    bool awaits_supply() const;
    double poll_seconds() const;

    // On the root: a scheduler for each bag, and the number of requests that came from other nodes.
    const std::vector<RootScheduler>& schedulers() const { return root_.schedulers; }
    std::size_t requests() const { return root_.requests; }

private:
    // A leader's state for one bag, from its ranks' first request until each has got an empty chunk.
    struct OpenBag {
        NodeQueue queue;
        std::deque<Message> requests;  // unanswered
        std::uint64_t workers = 1;     // of a rank
        std::size_t ranks_done = 0;
    };
    struct RankRole {
        std::optional<Message> grant;
        bool halted = false, stop_sent = false, at_barrier = false, halted_before_barrier = false;
    };
    struct LeaderRole {
        std::map<std::uint32_t, OpenBag> bags;
        std::map<std::uint32_t, WorkDone> unreported;  // by bag
        std::size_t ranks_arrived = 0;
        bool stop_sent = false, at_barrier = false;
    };
    struct RootRole {
        std::vector<RootScheduler> schedulers;
        std::size_t nodes_arrived = 0, requests = 0;
        bool halt_sent = false;
    };

    void post(int to, Message message);
    void post_to_all(const std::vector<int>& ranks, const Message& message);
    void handle_as_root(const Message& message);
    void handle_as_leader(const Message& message);
    void handle_as_rank(const Message& message);
    // Answers the waiting requests for a bag as far as the node's queue allows, and requests a supply if one is due.
    void serve(std::uint32_t bag);

    const RankTree& tree_;
    Send send_;
    std::deque<Message> inbox_;  // the first is being handled
    RankRole rank_;
    LeaderRole leader_;
    RootRole root_;
};

}  // namespace paretopath::kernels
