// What the ranks tell each other during a run, and what each does about it. It has no clock and no MPI.
//
// A rank speaks only to its node's leader, and a leader only to its ranks and to rank 0, which is a leader too.
// Messages between two ranks keep their order. A rank that has arrived at a meeting sends nothing but a stop until it
// may proceed, so only a stop, or the halt that it causes, can be left after the last meeting.
#pragma once

#include <functional>
#include <optional>

#include "kernels/distributed/schedule.h"

namespace paretopath::cluster {

// What one rank knows of the others.
struct Tree {
    int rank = 0, ranks = 1, leader = 0;
    std::vector<int> members{0};  // of its node, if it leads that
    std::vector<int> leaders{0};  // on rank 0

    bool leads_node() const { return rank == leader; }
};

// With consecutive ranks on a node.
Tree regular_tree(int rank, int ranks, int ranks_per_node);

struct Message {
    enum Kind : std::uint32_t {
        ask,      // up: send more tasks
        report,   // up: only the progress
        stop,     // up: end the run early
        arrived,  // up: at the meeting
        tasks,    // down
        halt,     // down: drop the tasks at hand
        proceed,  // down: all have arrived
    };

    Kind kind = report;
    bool between_nodes = false;  // else between a leader and its ranks
    int sender = 0;
    std::uint32_t cell = 0;
    Tally finished;  // since the last message
    Want want;
    Supply supply;  // a rank gets only its grant
};

class Exchange {
public:
    using Send = std::function<void(int to, const Message&)>;

    // `tasks` has their number for each cell. The tree must outlive it.
    Exchange(const Tree& tree, const std::vector<std::uint64_t>& tasks, Send send);

    void handle(const Message& message);

    void ask(std::uint32_t cell, const Want& want, const Tally& finished);
    // The answer to the last ask(), once.
    std::optional<Grant> take_grant(std::uint32_t cell);
    void report(std::uint32_t cell, const Tally& finished);

    void stop();
    bool halted() const { return halted_; }

    void arrive();
    bool at_meeting() const { return at_meeting_; }
    // The same on all ranks after a meeting.
    bool halted_before_meeting() const { return halted_before_meeting_; }

    // A leader's duties. It decides when its node is ready to arrive.
    void pass_on_reports();
    void pass_on_arrivals();
    bool all_have_arrived() const { return tree_.leads_node() && ranks_arrived_ == tree_.members.size(); }
    bool awaits_supply() const;
    double poll_seconds() const;

    // On rank 0.
    const std::vector<Dispatcher>& dispatchers() const { return dispatchers_; }
    std::size_t requests() const { return requests_; }  // for tasks, from other nodes

private:
    // A cell that some rank of the node has asked for, and not all have been told the end of.
    struct Relay {
        Stock stock;
        std::deque<Message> asks;
        std::uint64_t workers = 1;
        std::size_t ranks_done = 0;
    };

    void post(int to, Message message);
    void tell_all(const std::vector<int>& ranks, const Message& message);
    void handle_on_rank_0(const Message& message);
    void handle_as_leader(const Message& message);
    void handle_as_rank(const Message& message);
    void serve(std::uint32_t cell);

    const Tree& tree_;
    Send send_;
    std::deque<Message> to_self_;
    bool handling_ = false;

    std::optional<Message> granted_;
    bool halted_ = false, stop_sent_ = false, at_meeting_ = false, halted_before_meeting_ = false;

    std::map<std::uint32_t, Relay> relays_;
    std::map<std::uint32_t, Tally> unreported_;
    std::size_t ranks_arrived_ = 0;
    bool node_stopped_ = false, node_at_meeting_ = false;

    std::vector<Dispatcher> dispatchers_;
    std::size_t nodes_arrived_ = 0, requests_ = 0;
    bool all_halted_ = false;
};

}  // namespace paretopath::cluster
