// The ranks of a job. Its source, in mpi/, is the only code that calls MPI, and only the main thread may use it.
// Without MPI the team is this process alone.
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

    static std::string library();  // MPI's name for itself; it need not have started

    int rank() const { return tree_.rank; }
    int size() const { return tree_.ranks; }
    bool leads() const { return rank() == 0; }
    bool has_mpi() const { return mpi_ != nullptr; }
    bool allows_threads() const { return allows_threads_; }
    // Once the nodes are formed.
    const Tree& tree() const { return tree_; }
    int node_size() const { return node_size_; }

    // Whether an exception came from together(), and so reached every rank. After any other the rest would wait for
    // this rank for ever, and the program must call abort().
    bool all_know_of_failure() const { return size() == 1 || failed_together_; }
    void abort(int exit_code);

    // Every rank calls the following at the same point. Ranks that wait in them sleep.

    // A node is the ranks of one machine, or so many of them if that is not 0.
    void form_nodes(int most_ranks);
    // In its place, for a simulation: only messages can then be sent. SimGrid is very slow to split many ranks.
    void assume_nodes(int ranks_per_node) { tree_ = regular_tree(rank(), size(), ranks_per_node); }
    // Runs `work`. If it throws on any rank, every rank throws the same error.
    void together(const std::function<void()>& work);
    void broadcast(std::string& bytes, int from = 0);
    std::vector<std::string> gather(const std::string& bytes);  // empty but on rank 0
    // The same for the ranks of a node.
    void broadcast_in_node(std::string& bytes);
    bool all_in_node(bool holds);

    // None of these blocks. Messages between two ranks arrive in order.
    void send(int to, const Message& message);
    std::optional<Message> receive();
    // A parcel is under way at its sender until its receiver knows of it, and there until it has been taken.
    void send_parcel(int to, std::string bytes);
    std::optional<std::string> receive_parcel();
    bool has_parcels_under_way() const;

    // In seconds. Under a simulator both are simulated.
    double now() const;
    void sleep(double seconds) const;

private:
    struct Handles;

    void drop_late_messages();

    std::unique_ptr<Handles> mpi_;
    Tree tree_;
    int node_size_ = 1;
    bool allows_threads_ = true, failed_together_ = false;
};

}  // namespace paretopath::cluster
