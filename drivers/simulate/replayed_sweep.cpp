#include "drivers/simulate/replayed_sweep.h"

#include <cmath>

#include "drivers/simulate/modelled_cluster.h"
#include "kernels/distributed/replayed_workers.h"
#include "paretopath/cluster/message_pump.h"

namespace paretopath::cli {
namespace {

constexpr double kSecondsOfAProbe = 0.1e-6;

class ReplayedConsumer final : public cluster::TaskConsumer {
public:
    ReplayedConsumer(const cluster::Communicator& communicator, std::span<const double> times, int workers)
        : communicator_(communicator), workers_(times, workers) {}

    void add(const kernels::TaskChunk& chunk) override { caught_up().add(chunk, communicator_.now()); }
    void cancel() override {}
    std::optional<kernels::TaskRequest> take_request() override {
        kernels::RankQueue& queue = caught_up().queue();
        return queue.should_request() ? std::optional(queue.open_request()) : std::nullopt;
    }
    kernels::WorkDone work_done() const override { return workers_.work_done(); }
    bool ended() override { return caught_up().ended(); }
    // No message is handled meanwhile, so the workers can be played ahead to the moment that wakes the rank.
    void sleep(double seconds) override {
        const double now = communicator_.now();
        double until = now;
        while (until < now + seconds && !workers_.queue().should_request() && !workers_.ended()) {
            until = std::min(now + seconds, workers_.next_end());
            workers_.run_until(until);
        }
        if (until > now) communicator_.sleep(until - now + 1e-9);
    }

    double last_end() const { return workers_.last_end(); }

private:
    kernels::ReplayedWorkers& caught_up() {
        workers_.run_until(communicator_.now());
        return workers_;
    }

    const cluster::Communicator& communicator_;
    kernels::ReplayedWorkers workers_;
};

struct SimulatedRun {
    double begin = HUGE_VAL, end = 0;
    std::uint64_t tasks = 0;
    std::size_t requests = 0;
};

// Takes one rank through one cell, as RankLoop does when the ranks run in step.
void play_rank(std::span<const double> times, const kernels::ClusterModel& cluster, SimulatedRun& run) {
    const int threads = cluster.threads;
    cluster::Communicator communicator(true);
    communicator.assume_nodes(cluster.ranks_per_node);
    cluster::MessagePump pump(communicator, {times.size()}, [] { return false; });
    const kernels::TaskChunk first = pump.first_chunk(0, threads);
    pump.tight_barrier();
    run.begin = std::min(run.begin, communicator.now());
    ReplayedConsumer workers(communicator, times, threads);
    workers.add(first);
    pump.supply(0, workers);
    pump.barrier();
    run.end = std::max(run.end, workers.last_end());
    run.tasks += workers.work_done().tasks;
    if (communicator.is_root()) run.requests = pump.exchange().requests();
}

}  // namespace

kernels::Projection replay_under_smpi(std::span<const double> task_seconds, const kernels::ClusterModel& cluster) {
    // Half of a request's time goes into receiving it, and half into sending the answer.
    const std::vector<std::string> settings{"smpi/simulate-computation:no",
                                            "contexts/stack-size:256",
                                            fmt::format("smpi/iprobe:{}", kSecondsOfAProbe),
                                            fmt::format("smpi/test:{}", kSecondsOfAProbe),
                                            fmt::format("smpi/ois:0:{}:0", kernels::kServiceSeconds / 2),
                                            fmt::format("smpi/or:0:{}:0", kernels::kServiceSeconds / 2)};
    SimulatedRun run;
    run_under_smpi(
        cluster, settings, [&] { play_rank(task_seconds, cluster, run); }, std::as_writable_bytes(std::span(&run, 1)));
    if (run.tasks != task_seconds.size())
        throw CheckFailed(fmt::format("the simulation of {} ranks ran {} of {} queries", cluster.ranks, run.tasks,
                                      task_seconds.size()));
    return {run.end - run.begin, kernels::best_seconds(task_seconds, cluster), run.requests};
}

}  // namespace paretopath::cli
