#include "paretopath/cluster/team.h"

#include <mpi.h>

#include <climits>
#include <cstdlib>
#include <numeric>
#include <thread>

#include "paretopath/base/machine.h"
#include "paretopath/base/text.h"
#include "paretopath/cluster/stop.h"

// MPI's default error handler ends the job, so no return code is looked at.
namespace paretopath::cluster {
namespace {

constexpr int kTag = 1;

// Open MPI's mpirun; srun with PMIx; PMI-1 and PMI-2 (MPICH, Intel MPI, srun); Cray's launchers.
bool started_by_launcher() {
    return std::ranges::any_of(
        std::array{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PALS_RANKID", "ALPS_APP_PE"},
        [](const char* name) { return std::getenv(name) != nullptr; });
}

// MPI_Wait spins, on a CPU that another rank may need.
void sleep_until_done(MPI_Request& request) {
    const auto start = Clock::now();
    for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;) {
        const double waited = seconds_since(start);
        if (waited > 100e-6) std::this_thread::sleep_for(std::chrono::duration<double>(std::min(waited / 50, 5e-3)));
    }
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

struct Team::Handles {
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Win window = MPI_WIN_NULL;
    std::deque<std::pair<Message, MPI_Request>> sending;
};

Team::Team() {
    if (!started_by_launcher()) return;
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    allows_threads_ = provided >= MPI_THREAD_FUNNELED;
    mpi_ = std::make_unique<Handles>();
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &mpi_->node);
    MPI_Comm_rank(mpi_->node, &node_rank_);
    MPI_Comm_size(mpi_->node, &node_size_);
}

Team::~Team() {
    if (!mpi_) return;
    if (mpi_->window != MPI_WIN_NULL) MPI_Win_free(&mpi_->window);
    MPI_Comm_free(&mpi_->node);
    MPI_Finalize();
}

std::string Team::library() const {
    if (!mpi_) return "none";
    std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
    int length = 0;
    MPI_Get_library_version(text.data(), &length);
    return split(text.data(), ",\n").at(0);
}

void Team::abort(int exit_code) { MPI_Abort(MPI_COMM_WORLD, exit_code); }

void Team::together(const std::function<void()>& work) {
    if (size_ == 1) return work();
    std::string failure = failure_of(work);
    // All ranks adopt the error of the lowest rank that has one. A request to stop counts only if there is no error.
    int speaker = failure.empty() ? INT_MAX : failure == "S" ? size_ + rank_ : rank_;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, &speaker, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD, &request);
    sleep_until_done(request);
    MPI_Ibarrier(MPI_COMM_WORLD, &request);  // early ranks sleep in long naps; this lines all up again
    sleep_until_done(request);
    if (speaker == INT_MAX) return;
    broadcast(failure, speaker % size_);
    failed_together_ = true;
    throw_failure(failure);
}

void Team::broadcast(std::string& bytes, int from) {
    if (size_ == 1) return;
    std::uint64_t length = bytes.size();
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibcast(&length, 1, MPI_UINT64_T, from, MPI_COMM_WORLD, &request);
    sleep_until_done(request);
    bytes.resize(length);
    for (std::uint64_t at = 0; at < length; at += INT_MAX) {  // a count is an int
        const auto count = static_cast<int>(std::min<std::uint64_t>(INT_MAX, length - at));
        MPI_Ibcast(bytes.data() + at, count, MPI_BYTE, from, MPI_COMM_WORLD, &request);
        sleep_until_done(request);
    }
}

std::vector<std::string> Team::gather(const std::string& bytes) {
    if (size_ == 1) return {bytes};
    const auto length = static_cast<int>(bytes.size());
    std::vector<int> lengths(leads() ? static_cast<std::size_t>(size_) : 0);
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Igather(&length, 1, MPI_INT, lengths.data(), 1, MPI_INT, 0, MPI_COMM_WORLD, &request);
    sleep_until_done(request);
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

Array<char> Team::share(const std::function<void(ArchiveWriter&)>& write) {
    if (mpi_->window != MPI_WIN_NULL) MPI_Win_free(&mpi_->window);
    MPI_Aint size = 0;
    ArchiveWriter counter([&](std::string_view bytes) { size += static_cast<MPI_Aint>(bytes.size()); });
    if (leads_node()) write(counter);
    // MPI promises no alignment, and an archive needs 8 bytes. All ranks round up by the same amount, because shared
    // memory has the same offset within its page in every process.
    constexpr MPI_Aint kAlignment = 64;
    char* start = nullptr;
    int unit = 0;
    MPI_Win_allocate_shared(leads_node() ? size + kAlignment : 0, 1, MPI_INFO_NULL, mpi_->node, &start, &mpi_->window);
    MPI_Win_shared_query(mpi_->window, 0, &size, &unit, &start);
    start += (0 - reinterpret_cast<std::uintptr_t>(start)) % kAlignment;
    MPI_Win_fence(0, mpi_->window);
    ArchiveWriter copier([next = start](std::string_view bytes) mutable { next = std::ranges::copy(bytes, next).out; });
    if (leads_node()) write(copier);
    MPI_Win_fence(MPI_MODE_NOSUCCEED, mpi_->window);
    return {{start, static_cast<std::size_t>(size - kAlignment)}, nullptr};
}

void Team::send(int to, Message message) {
    message.sender = rank_;
    auto& [buffer, request] = mpi_->sending.emplace_back(message, MPI_REQUEST_NULL);
    MPI_Isend(&buffer, sizeof buffer, MPI_BYTE, to, kTag, MPI_COMM_WORLD, &request);
}

std::optional<Message> Team::receive() {
    if (size_ == 1) return std::nullopt;
    for (int done = 1; done != 0 && !mpi_->sending.empty();) {
        MPI_Test(&mpi_->sending.front().second, &done, MPI_STATUS_IGNORE);
        if (done != 0) mpi_->sending.pop_front();
    }
    MPI_Status status;
    int found = 0;
    // MPI moves messages only inside its calls, so the first probe may fetch one that only the second reports.
    for (int probe = 0; probe < 2 && found == 0; ++probe)
        MPI_Iprobe(MPI_ANY_SOURCE, kTag, MPI_COMM_WORLD, &found, &status);
    if (found == 0) return std::nullopt;
    Message message;
    MPI_Recv(&message, sizeof message, MPI_BYTE, status.MPI_SOURCE, kTag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return message;
}

void Team::finish_sending() {
    if (!mpi_) return;
    for (auto& sent : mpi_->sending) sleep_until_done(sent.second);
    mpi_->sending.clear();
}

}  // namespace paretopath::cluster
