#include "paretopath/sweep/cell_run.h"

#include <future>

#include "paretopath/cluster/stop.h"

namespace paretopath::sweep {
namespace {

constexpr std::size_t kPieceBytes = 2 << 20;
constexpr double kIdlePoll = 0.02;
constexpr double kReportEvery = 0.25;

// Saves a crew's rows in the background, so that a slow disk delays no message.
class PieceSaver {
public:
    PieceSaver(const Assignment& assignment, const results::Checkpoint& checkpoint, double checkpoint_seconds)
        : assignment_(assignment),
          checkpoint_(checkpoint),
          interval_(0.8 * checkpoint_seconds) {}  // leaves a fifth of the period for the write itself

    void save_if_due(Crew& crew) {
        if (writing_.valid() && writing_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
        await();
        if (seconds_until_due() <= 0 || crew.row_bytes() >= kPieceBytes) save(crew);
    }

    void save(Crew& crew) {
        await();
        results::Piece piece{assignment_.cell_number, crew.take_rows()};
        last_ = Clock::now();
        if (piece.segments.empty()) return;
        writing_ = std::async(std::launch::async, [this, taken = std::move(piece), number = pieces_++] {
            const Stopwatch stopwatch(seconds_);
            checkpoint_.save(taken, assignment_.run, assignment_.rank, number);
        });
    }

    void await() {
        if (writing_.valid()) writing_.get();
    }
    double seconds_until_due() const { return interval_ - seconds_since(last_); }
    double seconds() const { return seconds_; }

private:
    const Assignment& assignment_;
    const results::Checkpoint& checkpoint_;
    double interval_, seconds_ = 0;
    Clock::time_point last_ = Clock::now();
    std::uint64_t pieces_ = 0;
    std::future<void> writing_;
};

class CellRun {
public:
    CellRun(cluster::Team& team, const Assignment& assignment, const results::Checkpoint& checkpoint,
            double checkpoint_seconds)
        : team_(team),
          assignment_(assignment),
          dispatcher_(assignment.tasks.size(), team.size(), assignment.workers()),
          saver_(assignment, checkpoint, checkpoint_seconds),
          crew_(assignment) {}

    CellOutcome run(const std::function<void(std::uint64_t)>& progress) {
        crew_.add(dispatcher_.first(team_.rank()));
        auto last_report = start_;
        while (true) {
            const Crew::State state = crew_.state();
            // Rank 0 may be the only one to get the signal, even after its own share is done.
            if (cluster::stop_requested() && (!finished_ || team_.leads()))
                give_up(std::make_exception_ptr(cluster::Interrupted()));
            if (!finished_) tend_crew(state);
            if (seconds_since(last_report) > kReportEvery) {
                last_report = Clock::now();
                if (!finished_) tell(cluster::Message::report);
                if (team_.leads()) progress(dispatcher_.observed());
            }
            while (const auto message = receive()) handle(*message);
            if (finished_ && closed_ && (!team_.leads() || finished_ranks_ == team_.size())) break;
            crew_.sleep(pause());
        }
        team_.finish_sending();
        results::RankTimes& times = outcome_.times;
        times.elapsed = seconds_since(start_);
        times.queries = told_.tasks;
        times.compute = told_.seconds * assignment_.threads / assignment_.workers();
        times.wait = std::max(0.0, times.elapsed * assignment_.threads - times.compute);
        times.io = saver_.seconds();
        return outcome_;
    }

private:
    double pause() {
        const bool expects_answer = !team_.leads() && (finished_ || crew_.state().asked);
        if (expects_answer) return std::clamp(seconds_since(last_told_) / 20, cluster::kFastestPoll, kIdlePoll);
        const double poll = team_.leads() && team_.size() > 1 ? dispatcher_.poll_seconds() : kIdlePoll;
        return finished_ ? poll : std::min(poll, std::max(1e-3, saver_.seconds_until_due()));
    }

    void tend_crew(const Crew::State& state) {
        if (state.error) give_up(state.error);
        if (crew_.should_ask()) tell(cluster::Message::ask);
        // After a stop the rows are saved at once: a query may be slow to notice, and SIGKILL may follow soon.
        const bool urgent = state.ended || std::exchange(just_cancelled_, false);
        try {
            if (urgent) {
                saver_.save(crew_);
                saver_.await();
            } else {
                saver_.save_if_due(crew_);
            }
        } catch (const std::exception&) {
            give_up(std::current_exception());
            outcome_.error = std::current_exception();  // lost rows matter more than a request to stop
        }
        finished_ = state.ended;
        if (finished_) tell(cluster::Message::finished);
    }

    void give_up(const std::exception_ptr& error) {
        if (outcome_.error) return;
        outcome_.error = error;
        cancel();
        tell(cluster::Message::stop);
    }

    void cancel() {
        crew_.cancel();
        just_cancelled_ = true;
    }

    void tell(cluster::Message::Kind kind) {
        const Crew::Tally now = crew_.tally();
        send(0, {.kind = kind, .tasks = now.tasks - told_.tasks, .seconds = now.seconds - told_.seconds});
        told_ = now;
        if (kind != cluster::Message::report) last_told_ = Clock::now();
    }

    void send(int to, const cluster::Message& message) {
        if (to == team_.rank()) return handle(message);
        const Stopwatch stopwatch(outcome_.times.communication);
        team_.send(to, message);
    }

    std::optional<cluster::Message> receive() {
        const Stopwatch stopwatch(outcome_.times.communication);
        return team_.receive();
    }

    void handle(const cluster::Message& message) {
        if (message.kind == cluster::Message::grant) return crew_.add(message.granted);
        if (message.kind == cluster::Message::close) {
            closed_ = true;
            return cancel();
        }
        dispatcher_.observe(message.tasks, message.seconds);
        if (message.kind == cluster::Message::finished) ++finished_ranks_;
        if (closed_) return;
        if (message.kind == cluster::Message::ask)
            send(message.sender, {.kind = cluster::Message::grant, .granted = dispatcher_.next()});
        if (message.kind == cluster::Message::stop || finished_ranks_ == team_.size()) {
            for (int rank = 0; rank < team_.size(); ++rank) send(rank, {.kind = cluster::Message::close});
        }
    }

    cluster::Team& team_;
    const Assignment& assignment_;
    Clock::time_point start_ = Clock::now(), last_told_ = start_;
    cluster::Dispatcher dispatcher_;  // ranks other than 0 use it only for their first chunk
    PieceSaver saver_;
    Crew crew_;
    Crew::Tally told_;
    CellOutcome outcome_;
    int finished_ranks_ = 0;
    bool finished_ = false, closed_ = false, just_cancelled_ = false;
};

}  // namespace

CellOutcome run_cell(cluster::Team& team, const Assignment& assignment, const results::Checkpoint& checkpoint,
                     double checkpoint_seconds, const std::function<void(std::uint64_t)>& progress) {
    return CellRun(team, assignment, checkpoint, checkpoint_seconds).run(progress);
}

}  // namespace paretopath::sweep
