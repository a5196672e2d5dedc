// The ranks of a job. This is the only code that calls MPI, and only the main thread may use it.
// Without a launcher the team is this process alone, and MPI is never started.
#pragma once

#include <memory>
#include <optional>

#include "paretopath/base/archive.h"
#include "paretopath/cluster/schedule.h"

namespace paretopath::cluster {

// What the ranks and rank 0 tell each other during a cell.
struct Message {
    enum Kind : std::uint64_t {
        ask,       // to rank 0: send more tasks
        report,    // to rank 0: only the progress
        stop,      // to rank 0: end the cell early
        finished,  // to rank 0: this rank's threads have ended and its rows are saved
        grant,     // from rank 0: more tasks
        close,     // from rank 0: the cell is over
    };

    Kind kind = report;
    int sender = 0;
    std::uint64_t tasks = 0;  // finished since the last message
    double seconds = 0;       // that they took
    Grant granted;
};

class Team {
public:
    Team();
    Team(const Team&) = delete;
    Team& operator=(const Team&) = delete;
    ~Team();

    int rank() const { return rank_; }
    int size() const { return size_; }
    bool leads() const { return rank_ == 0; }
    bool leads_node() const { return node_rank_ == 0; }
    bool shares_node() const { return node_size_ > 1; }
    bool allows_threads() const { return allows_threads_; }
    std::string library() const;  // MPI's name for itself

    // Whether an exception came from together(), and so reached every rank. After any other the rest would wait for
    // this rank for ever, and the program must call abort().
    bool all_know_of_failure() const { return size_ == 1 || failed_together_; }
    void abort(int exit_code);

    // Every rank calls the following at the same point. Ranks that wait in them sleep.

    // Runs `work`. If it throws on any rank, every rank throws the same error.
    void together(const std::function<void()>& work);
    void broadcast(std::string& bytes, int from = 0);
    std::vector<std::string> gather(const std::string& bytes);  // empty but on rank 0
    // What the node's first rank writes, in memory that the node's ranks share. It lasts until the next call.
    Array<char> share(const std::function<void(ArchiveWriter&)>& write);

    // Messages between two ranks arrive in order. Neither call blocks.
    void send(int to, Message message);
    std::optional<Message> receive();
    void finish_sending();

private:
    struct Handles;

    std::unique_ptr<Handles> mpi_;
    int rank_ = 0, size_ = 1, node_rank_ = 0, node_size_ = 1;
    bool allows_threads_ = true, failed_together_ = false;
};

template <class T>
std::string pack(const T& value) {
    std::string bytes;
    ArchiveWriter([&](std::string_view more) { bytes += more; })(value);
    return bytes;
}

template <class T>
T unpack(const std::string& bytes) {
    T value;
    ArchiveReader(std::vector<char>(bytes.begin(), bytes.end()), "a message between ranks")(value);
    return value;
}

}  // namespace paretopath::cluster
