#include "paretopath/cluster/communicator.h"

#include <mpi.h>

#include <climits>
#include <list>
#include <numeric>

#include "paretopath/base/system/machine.h"
#include "paretopath/base/text.h"
#include "paretopath/cluster/stop.h"

// MPI's default error handler ends the job, so no return code is looked at.
namespace paretopath::cluster {
namespace {

constexpr int kMessageTag = 1, kRecordTag = 2;

// The simulator's build replaces nanosleep, which it could not within the standard library.
void sleep_seconds(double seconds) {
    const auto whole = static_cast<time_t>(seconds);
    const timespec span{whole, static_cast<long>(1e9 * (seconds - static_cast<double>(whole)))};
    nanosleep(&span, nullptr);
}

bool is_done(MPI_Request& request) {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    return done != 0;
}

// MPI moves messages only inside its calls, so the first probe may fetch one that only the second reports.
bool probe(MPI_Comm point_to_point, int tag, MPI_Status& status) {
    int found = 0;
    for (int attempt = 0; attempt < 2 && found == 0; ++attempt)
        MPI_Iprobe(MPI_ANY_SOURCE, tag, point_to_point, &found, &status);
    return found != 0;
}

// MPI_Wait spins, on a CPU that another rank may need.
void sleep_until_done(MPI_Request& request) {
    for (const double start = MPI_Wtime(); !is_done(request);) {
        const double waited = MPI_Wtime() - start;
        if (waited > 100e-6) sleep_seconds(std::min(waited / 50, 5e-3));
    }
}

void broadcast_in(MPI_Comm ranks, std::string& bytes, int from) {
    std::uint64_t length = bytes.size();
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibcast(&length, 1, MPI_UINT64_T, from, ranks, &request);
    sleep_until_done(request);
    bytes.resize(length);
    for (std::uint64_t at = 0; at < length; at += INT_MAX) {  // a count is an int
        const auto count = static_cast<int>(std::min<std::uint64_t>(INT_MAX, length - at));
        MPI_Ibcast(bytes.data() + at, count, MPI_BYTE, from, ranks, &request);
        sleep_until_done(request);
    }
}

int int_size(std::size_t bytes) {
    if (bytes > INT_MAX) fail("{} bytes are too many for one message between ranks", bytes);
    return static_cast<int>(bytes);
}

// The exception that `work` throws, as text that can be sent: a letter for its type, then its message. Empty if none.
std::string failure_of(const std::function<void()>& work) {
    try {
        work();
        return "";
    } catch (const Interrupted&) {
        return "S";
    } catch (const std::bad_alloc&) {
        return "M";
    } catch (const CheckFailed& error) {
        return std::string("C") + error.what();
    } catch (const std::exception& error) {
        return std::string("I") + error.what();
    }
}

[[noreturn]] void throw_failure(const std::string& failure) {
    if (failure[0] == 'S') throw Interrupted();
    if (failure[0] == 'M') throw std::bad_alloc();
    if (failure[0] == 'C') throw CheckFailed(failure.substr(1));
    throw InputError(failure.substr(1));
}

}  // namespace

struct Communicator::Handles {
    MPI_Comm point_to_point = MPI_COMM_NULL;  // all ranks; SimGrid 3.32 cannot probe MPI_COMM_WORLD itself
    MPI_Comm node = MPI_COMM_NULL;
    std::deque<std::pair<kernels::Message, MPI_Request>> sending;
    std::int64_t sent_less_received = 0;
    std::list<std::pair<std::string, MPI_Request>> records_out, records_in;
};

Communicator::Communicator(bool with_mpi) {
    if (!with_mpi) return;
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    allows_threads_ = provided >= MPI_THREAD_FUNNELED;
    mpi_ = std::make_unique<Handles>();
    MPI_Comm_rank(MPI_COMM_WORLD, &tree_.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &tree_.ranks);
    MPI_Comm_dup(MPI_COMM_WORLD, &mpi_->point_to_point);
}

Communicator::~Communicator() {
    if (!mpi_) return;
    if (mpi_->node != MPI_COMM_NULL) {
        drop_late_messages();
        MPI_Comm_free(&mpi_->node);
    }
    for (auto& sent : mpi_->sending) sleep_until_done(sent.second);
    MPI_Comm_free(&mpi_->point_to_point);
    MPI_Finalize();
}

// A stop may still be on its way, and MPI must not end with a message unreceived.
void Communicator::drop_late_messages() {
    for (std::int64_t in_flight = 1; in_flight != 0;) {
        while (receive()) continue;
        MPI_Request request = MPI_REQUEST_NULL;
        MPI_Iallreduce(&mpi_->sent_less_received, &in_flight, 1, MPI_INT64_T, MPI_SUM, mpi_->point_to_point, &request);
        sleep_until_done(request);
    }
}

std::string Communicator::library() {
    std::vector<char> text(MPI_MAX_LIBRARY_VERSION_STRING);
    int length = 0;
    MPI_Get_library_version(text.data(), &length);
    return join(split(split(text.data(), ",\n").at(0), " \t"), " ");
}

void Communicator::form_nodes(int most_ranks) {
    if (size() == 1) return;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank(), MPI_INFO_NULL, &mpi_->node);
    if (most_ranks > 0) {
        MPI_Comm machine = mpi_->node;
        int place = 0;
        MPI_Comm_rank(machine, &place);
        MPI_Comm_split(machine, place / most_ranks, rank(), &mpi_->node);
        MPI_Comm_free(&machine);
    }
    MPI_Comm_size(mpi_->node, &node_size_);
    tree_.leader = rank();
    MPI_Bcast(&tree_.leader, 1, MPI_INT, 0, mpi_->node);
    tree_.members.resize(tree_.leads_node() ? static_cast<std::size_t>(node_size_) : 0);
    MPI_Gather(&tree_.rank, 1, MPI_INT, tree_.members.data(), 1, MPI_INT, 0, mpi_->node);
    tree_.leaders.resize(is_root() ? static_cast<std::size_t>(size()) : 0);
    MPI_Gather(&tree_.leader, 1, MPI_INT, tree_.leaders.data(), 1, MPI_INT, 0, MPI_COMM_WORLD);
    std::ranges::sort(tree_.leaders);
    tree_.leaders.erase(std::unique(tree_.leaders.begin(), tree_.leaders.end()), tree_.leaders.end());
}

void Communicator::abort(int exit_code) { MPI_Abort(MPI_COMM_WORLD, exit_code); }

void Communicator::run_collectively(const std::function<void()>& work) {
    if (size() == 1) return work();
    std::string failure = failure_of(work);
    // All ranks adopt the error of the lowest rank that has one. A request to stop counts only if there is no error.
    int reporter = failure.empty() ? INT_MAX : failure == "S" ? size() + rank() : rank();
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, &reporter, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD, &request);
    sleep_until_done(request);
    if (reporter == INT_MAX) return;
    broadcast(failure, reporter % size());
    failed_collectively_ = true;
    throw_failure(failure);
}

void Communicator::broadcast(std::string& bytes, int from) {
    if (size() > 1) broadcast_in(MPI_COMM_WORLD, bytes, from);
}

void Communicator::broadcast_in_node(std::string& bytes) { broadcast_in(mpi_->node, bytes, 0); }

bool Communicator::all_in_node(bool holds) {
    int all = holds ? 1 : 0;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_MIN, mpi_->node, &request);
    sleep_until_done(request);
    return all != 0;
}

std::vector<std::string> Communicator::gather(const std::string& bytes) {
    if (size() == 1) return {bytes};
    const std::uint64_t own_size = bytes.size();
    std::vector<std::uint64_t> sizes(static_cast<std::size_t>(size()));
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallgather(&own_size, 1, MPI_UINT64_T, sizes.data(), 1, MPI_UINT64_T, MPI_COMM_WORLD, &request);
    sleep_until_done(request);
    int_size(std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}));  // all fail, so that none waits for ever
    const int length = int_size(bytes.size());
    std::vector<int> lengths(is_root() ? sizes.size() : 0);
    std::ranges::transform(std::span(sizes).first(lengths.size()), lengths.begin(), int_size);
    std::vector<int> starts(lengths.size() + 1);
    std::partial_sum(lengths.begin(), lengths.end(), starts.begin() + 1);
    std::string all(static_cast<std::size_t>(starts.back()), '\0');
    MPI_Igatherv(bytes.data(), length, MPI_BYTE, all.data(), lengths.data(), starts.data(), MPI_BYTE, 0, MPI_COMM_WORLD,
                 &request);
    sleep_until_done(request);
    std::vector<std::string> parts(lengths.size());
    for (std::size_t i = 0; i < parts.size(); ++i) parts[i].assign(all.data() + starts[i], all.data() + starts[i + 1]);
    return parts;
}

void Communicator::send(int to, const kernels::Message& message) {
    auto& [buffer, request] = mpi_->sending.emplace_back(message, MPI_REQUEST_NULL);
    MPI_Isend(&buffer, sizeof buffer, MPI_BYTE, to, kMessageTag, mpi_->point_to_point, &request);
    ++mpi_->sent_less_received;
}

std::optional<kernels::Message> Communicator::receive() {
    if (size() == 1) return std::nullopt;
    while (!mpi_->sending.empty() && is_done(mpi_->sending.front().second)) mpi_->sending.pop_front();
    mpi_->records_out.remove_if([](auto& record) { return is_done(record.second); });
    MPI_Status status;
    if (!probe(mpi_->point_to_point, kMessageTag, status)) return std::nullopt;
    kernels::Message message;
    MPI_Recv(&message, sizeof message, MPI_BYTE, status.MPI_SOURCE, kMessageTag, mpi_->point_to_point,
             MPI_STATUS_IGNORE);
    --mpi_->sent_less_received;
    return message;
}

void Communicator::send_record(int to, std::string bytes) {
    auto& [buffer, request] = mpi_->records_out.emplace_back(std::move(bytes), MPI_REQUEST_NULL);
    MPI_Issend(buffer.data(), int_size(buffer.size()), MPI_BYTE, to, kRecordTag, mpi_->point_to_point, &request);
}

std::optional<std::string> Communicator::receive_record() {
    if (node_size_ == 1) return std::nullopt;
    for (MPI_Status status; probe(mpi_->point_to_point, kRecordTag, status);) {
        int length = 0;
        MPI_Get_count(&status, MPI_BYTE, &length);
        auto& [buffer, request] =
            mpi_->records_in.emplace_back(std::string(static_cast<std::size_t>(length), '\0'), MPI_REQUEST_NULL);
        MPI_Irecv(buffer.data(), length, MPI_BYTE, status.MPI_SOURCE, kRecordTag, mpi_->point_to_point, &request);
    }
    // In order, so that a rank's times never reach the journal before its rows.
    if (mpi_->records_in.empty() || !is_done(mpi_->records_in.front().second)) return std::nullopt;
    std::string bytes = std::move(mpi_->records_in.front().first);
    mpi_->records_in.pop_front();
    return bytes;
}

bool Communicator::has_records_in_flight() const {
    return mpi_ && !(mpi_->records_out.empty() && mpi_->records_in.empty());
}

double Communicator::now() const {
    return mpi_ ? MPI_Wtime() : std::chrono::duration<double>(Clock::now().time_since_epoch()).count();
}

void Communicator::sleep(double seconds) const { sleep_seconds(seconds); }

}  // namespace paretopath::cluster
