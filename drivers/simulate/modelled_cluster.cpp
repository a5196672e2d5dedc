#include "drivers/simulate/modelled_cluster.h"

#include <smpi/smpi.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <simgrid/s4u.hpp>

#include "kernels/distributed/replayed_workers.h"
#include "paretopath/base/storage/file.h"
#include "paretopath/cluster/message_pump.h"

namespace paretopath::cli {
namespace {

namespace s4u = simgrid::s4u;

constexpr double kLinkBytesPerSecond = 12.5e9, kLatencyWithinANode = 0.5e-6;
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

std::vector<s4u::Host*> build_nodes(const kernels::ClusterModel& cluster) {
    const auto count = static_cast<std::size_t>((cluster.ranks + cluster.ranks_per_node - 1) / cluster.ranks_per_node);
    s4u::NetZone* const zone = s4u::create_star_zone("cluster");
    std::vector<s4u::Host*> nodes;
    for (std::size_t i = 0; i < count; ++i) {
        const std::string name = fmt::format("node{}", i);
        s4u::Host* const node =
            nodes.emplace_back(zone->create_host(name, 1e9)->set_core_count(cluster.ranks_per_node)->seal());
        const s4u::Link* const cable = zone->create_split_duplex_link(name + "-cable", kLinkBytesPerSecond)
                                           ->set_latency(cluster.latency / 2)
                                           ->seal();
        const s4u::Link* const memory = zone->create_link(name + "-memory", kLinkBytesPerSecond)
                                            ->set_latency(kLatencyWithinANode)
                                            ->set_sharing_policy(s4u::Link::SharingPolicy::FATPIPE)
                                            ->seal();
        zone->add_route(node->get_netpoint(), nullptr, nullptr, nullptr, {{cable, s4u::LinkInRoute::Direction::UP}},
                        true);
        zone->add_route(node->get_netpoint(), node->get_netpoint(), nullptr, nullptr, {s4u::LinkInRoute(memory)},
                        false);
    }
    zone->seal();
    return nodes;
}

SimulatedRun run_simgrid(std::span<const double> times, const kernels::ClusterModel& cluster) {
    std::string name = "paretopath-simulate";
    std::string quiet = "--log=root.thresh:error";
    std::array<char*, 3> words{name.data(), quiet.data(), nullptr};
    int count = 2;
    s4u::Engine engine(&count, words.data());
    smpi_init_options();
    // Half of a request's time goes into receiving it, and half into sending the answer.
    for (const std::string& setting : std::vector<std::string>{
             "smpi/privatization:no", "smpi/simulate-computation:no", "smpi/grow-injected-times:no",
             "network/model:CM02", "contexts/stack-size:256", fmt::format("smpi/iprobe:{}", kSecondsOfAProbe),
             fmt::format("smpi/test:{}", kSecondsOfAProbe),
             fmt::format("smpi/ois:0:{}:0", kernels::kServiceSeconds / 2),
             fmt::format("smpi/or:0:{}:0", kernels::kServiceSeconds / 2)})
        s4u::Engine::set_config(setting);
    const std::vector<s4u::Host*> nodes = build_nodes(cluster);
    SMPI_app_instance_register("sweep", nullptr, cluster.ranks);
    SMPI_init();
    SimulatedRun run;
    for (int rank = 0; rank < cluster.ranks; ++rank) {
        const s4u::ActorPtr actor =
            s4u::Actor::init(std::to_string(rank), nodes[static_cast<std::size_t>(rank / cluster.ranks_per_node)]);
        actor->set_property("instance_id", "sweep");
        actor->set_property("rank", std::to_string(rank));
        actor->start([&] { play_rank(times, cluster, run); });
    }
    engine.run();
    return run;
}

}  // namespace

kernels::Projection simulate_under_smpi(std::span<const double> task_seconds, const kernels::ClusterModel& cluster) {
    void* const shared = mmap(nullptr, sizeof(SimulatedRun), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    const pid_t child = shared == MAP_FAILED ? -1 : fork();
    if (child < 0) fail("cannot start a simulation: {}", system_message());
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        new (shared) SimulatedRun(run_simgrid(task_seconds, cluster));
        _exit(0);
    }
    waitpid(child, nullptr, 0);
    const SimulatedRun run = *static_cast<const SimulatedRun*>(shared);
    munmap(shared, sizeof(SimulatedRun));
    if (run.tasks != task_seconds.size())
        throw CheckFailed(fmt::format("the simulation of {} ranks ran {} of {} queries", cluster.ranks, run.tasks,
                                      task_seconds.size()));
    return {run.end - run.begin, kernels::best_seconds(task_seconds, cluster), run.requests};
}

}  // namespace paretopath::cli
