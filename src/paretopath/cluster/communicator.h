// The ranks of a job, with the few collective and point-to-point operations that a sweep needs.
//
// Its source and that of transport.h, both in mpi/, are the only code that calls MPI, and only the main thread may use
// it. Without MPI the job is this process alone. Here and in sweep/, a node is a machine of the cluster.
#pragma once

#include <memory>
#include <optional>

#include "kernels/distributed/exchange.h"
#include "paretopath/base/storage/archive.h"

namespace paretopath::cluster {

class Communicator {
public:
    explicit Communicator(bool with_mpi = false);
    Communicator(const Communicator&) = delete;
    Communicator& operator=(const Communicator&) = delete;
    ~Communicator();

    // Returns the MPI library's name for itself. MPI need not have started.
    static std::string library();

    int rank() const { return tree_.rank; }
    int size() const { return tree_.ranks; }
    bool is_root() const { return rank() == 0; }
    bool has_mpi() const { return mpi_ != nullptr; }
    bool allows_threads() const { return allows_threads_; }
    // These two are valid once form_nodes() has run.
    const kernels::RankTree& tree() const { return tree_; }
    int node_size() const { return node_size_; }

    // Whether an exception came from run_collectively(), and so reached every rank. After any other exception the
    // remaining ranks would wait for this one for ever, and the program must call abort().
    bool all_know_of_failure() const { return size() == 1 || failed_collectively_; }
    void abort(int exit_code);

    // Collective operations: every rank calls them in the same order. A rank sleeps while it waits in one.

    // Groups the ranks into nodes: those of one machine, or `most_ranks` of them if that is not 0.
    void form_nodes(int most_ranks);
    // Replaces form_nodes() in a simulation, since SimGrid is very slow to split many ranks. Only messages can then be
    // sent.
    void assume_nodes(int ranks_per_node) { tree_ = kernels::regular_tree(rank(), size(), ranks_per_node); }
    // Runs `work` on every rank. If it throws on any rank, every rank throws the same error.
    void run_collectively(const std::function<void()>& work);
    void broadcast(std::string& bytes, int from = 0);
    // Returns every rank's bytes on the root, and nothing on the others. Past 2 GiB in all, it throws on every rank.
    std::vector<std::string> gather(const std::string& bytes);
    // Sends the leader's bytes to the other ranks of its node.
    void broadcast_in_node(std::string& bytes);
    // Returns whether `holds` is true on all ranks of this node.
    bool all_in_node(bool holds);

    // Point-to-point operations. None waits, and each kind arrives in the order in which one rank sent it.

    void send(int to, const kernels::Message& message);
    // Returns the next message that has come, if any. It also notes which of this rank's sends are complete.
    std::optional<kernels::Message> receive();
    // These carry a journal's records from a rank to its leader.
    void send_record(int to, std::string bytes);
    std::optional<std::string> receive_record();
    // Whether this rank has sent a record that the receiver has not begun to receive, or has begun to receive one that
    // receive_record() has not returned. So a record is in flight on at least one of its two ranks until it is taken.
    bool has_records_in_flight() const;

    // The clock, in seconds. Under a simulator both use simulated time.
    double now() const;
    void sleep(double seconds) const;

private:
    struct Handles;

    void drop_late_messages();

    std::unique_ptr<Handles> mpi_;
    kernels::RankTree tree_;
    int node_size_ = 1;
    bool allows_threads_ = true, failed_collectively_ = false;
};

}  // namespace paretopath::cluster
