#include "drivers/simulate/modelled_cluster.h"

#include <smpi/smpi.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <simgrid/s4u.hpp>

#include "paretopath/base/error.h"
#include "paretopath/base/storage/file.h"

namespace paretopath::cli {
namespace {

namespace s4u = simgrid::s4u;

constexpr double kLatencyWithinANode = 0.5e-6;
// The nodes are as fast as this CPU is said to be, so a measured second is a simulated one.
constexpr double kFlopsOfACore = 1e9;

std::vector<s4u::Host*> build_nodes(const kernels::ClusterModel& cluster) {
    const auto count = static_cast<std::size_t>((cluster.ranks + cluster.ranks_per_node - 1) / cluster.ranks_per_node);
    s4u::NetZone* const zone = s4u::create_star_zone("cluster");
    std::vector<s4u::Host*> nodes;
    for (std::size_t i = 0; i < count; ++i) {
        const std::string name = fmt::format("node{}", i);
        s4u::Host* const node =
            nodes.emplace_back(zone->create_host(name, kFlopsOfACore)->set_core_count(cluster.ranks_per_node)->seal());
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

// Returns whether all ranks came to their end.
bool run_simgrid(const kernels::ClusterModel& cluster, std::vector<std::string> settings,
                 const std::function<void()>& play_rank) {
    std::string name = "paretopath-simulate";
    std::string quiet = "--log=root.thresh:error";
    std::array<char*, 3> words{name.data(), quiet.data(), nullptr};
    int count = 2;
    s4u::Engine engine(&count, words.data());
    smpi_init_options();
    settings.insert(settings.end(), {"smpi/privatization:no", "smpi/grow-injected-times:no", "network/model:CM02",
                                     fmt::format("smpi/host-speed:{}f", kFlopsOfACore)});
    for (const std::string& setting : settings) s4u::Engine::set_config(setting);
    const std::vector<s4u::Host*> nodes = build_nodes(cluster);
    SMPI_app_instance_register("sweep", nullptr, cluster.ranks);
    SMPI_init();
    int ended = 0;
    for (int rank = 0; rank < cluster.ranks; ++rank) {
        const s4u::ActorPtr actor =
            s4u::Actor::init(std::to_string(rank), nodes[static_cast<std::size_t>(rank / cluster.ranks_per_node)]);
        actor->set_property("instance_id", "sweep");
        actor->set_property("rank", std::to_string(rank));
        actor->start([&] {
            play_rank();
            ++ended;
        });
    }
    engine.run();
    return ended == cluster.ranks;
}

}  // namespace

void run_under_smpi(const kernels::ClusterModel& cluster, std::vector<std::string> settings,
                    const std::function<void()>& play_rank, std::span<std::byte> shared) {
    void* const copy = mmap(nullptr, shared.size(), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    const pid_t child = copy == MAP_FAILED ? -1 : fork();
    if (child < 0) fail("cannot start a simulation: {}", system_message());
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        const bool ended = run_simgrid(cluster, std::move(settings), play_rank);
        std::memcpy(copy, shared.data(), shared.size());
        _exit(ended ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    int status = EXIT_FAILURE;
    waitpid(child, &status, 0);
    std::memcpy(shared.data(), copy, shared.size());
    munmap(copy, shared.size());
    if (status != 0) throw CheckFailed(fmt::format("the simulation of {} ranks broke off", cluster.ranks));
}

}  // namespace paretopath::cli
