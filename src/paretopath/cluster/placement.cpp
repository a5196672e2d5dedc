#include "paretopath/cluster/placement.h"

#include <fmt/format.h>
#include <hwloc.h>

#include <algorithm>
#include <map>
#include <memory>
#include <set>

#include "paretopath/base/system/machine.h"
#include "paretopath/base/text.h"

namespace paretopath::cluster {
namespace {

void add_hardware(RankPlacement& place) {
    hwloc_topology_t topology = nullptr;
    if (hwloc_topology_init(&topology) != 0) return;
    const std::unique_ptr<hwloc_topology, void (*)(hwloc_topology_t)> owner(topology, hwloc_topology_destroy);
    const std::unique_ptr<hwloc_bitmap_s, void (*)(hwloc_bitmap_t)> cpus(hwloc_bitmap_alloc(), hwloc_bitmap_free);
    if (hwloc_topology_load(topology) != 0 || hwloc_bitmap_list_sscanf(cpus.get(), place.affinity.c_str()) != 0) return;
    // A core is named by its first CPU, which is the same for every rank whatever its cgroup hides.
    const auto parts_in_use = [&](hwloc_obj_type_t type) {
        std::vector<std::string> parts;
        for (hwloc_obj_t part = nullptr; (part = hwloc_get_next_obj_by_type(topology, type, part)) != nullptr;) {
            if (hwloc_bitmap_intersects(part->cpuset, cpus.get()) != 0)
                parts.push_back(std::to_string(hwloc_bitmap_first(part->complete_cpuset)));
        }
        return parts;
    };
    const std::vector<std::string> cores = parts_in_use(HWLOC_OBJ_CORE);
    place.core_list = join(cores, ",");
    place.cores = static_cast<int>(cores.size());
    place.sockets = static_cast<int>(parts_in_use(HWLOC_OBJ_PACKAGE).size());
    place.numa_nodes = static_cast<int>(parts_in_use(HWLOC_OBJ_NUMANODE).size());
}

std::pair<std::string, std::string> seat_of(const RankPlacement& place) {
    return {place.host, place.cores > 0 ? place.core_list : place.affinity};
}

}  // namespace

RankPlacement this_place(int threads, int leader) {
    const int cpus = usable_cpus();
    RankPlacement place{.host = host_name(),
                        .affinity = affinity_list(),
                        .cpu = cpu_name(),
                        .cpus = cpus,
                        .threads = threads,
                        .leader = leader};
    add_hardware(place);
    return place;
}

void choose_threads(std::span<RankPlacement> places) {
    std::map<std::pair<std::string, std::string>, int> sharers;
    for (const RankPlacement& place : places) ++sharers[seat_of(place)];
    for (RankPlacement& place : places) {
        const int cores = place.cores > 0 ? std::min(place.cores, place.cpus) : place.cpus;
        if (place.threads == 0) place.threads = std::max(1, cores / sharers[seat_of(place)]);
    }
}

std::vector<int> threads_on_hosts(std::span<const RankPlacement> places) {
    std::map<std::string, int> by_host;
    for (const RankPlacement& place : places) by_host[place.host] += place.threads;
    std::vector<int> threads(places.size());
    std::ranges::transform(places, threads.begin(), [&](const RankPlacement& place) { return by_host[place.host]; });
    return threads;
}

std::string crowding_warning(std::span<const RankPlacement> places) {
    std::map<std::pair<std::string, std::string>, int> threads;
    for (const RankPlacement& place : places) threads[{place.host, place.affinity}] += place.threads;
    for (const RankPlacement& place : places) {
        const int sharing = threads[{place.host, place.affinity}];
        if (sharing <= place.cpus) continue;
        if (place.threads > 1 && parse_count(place.affinity)) {
            return fmt::format(
                "{} threads are pinned to CPU {} of {}; give mpirun --map-by slot:PE={} or --bind-to none, or srun "
                "--cpus-per-task={}",
                sharing, place.affinity, place.host, place.threads, place.threads);
        }
        return fmt::format("oversubscribed: {} threads share {} CPUs ({}) of {}, so the times are inflated", sharing,
                           place.cpus, place.affinity, place.host);
    }
    return "";
}

std::string shared_core_warning(std::span<const RankPlacement> places) {
    // Ranks whose cores overlap only in part show in their host's total.
    std::map<std::pair<std::string, std::string>, std::pair<std::size_t, std::set<std::string>>> groups;
    for (const RankPlacement& place : places) {
        if (place.cores == 0) continue;
        for (auto* group : {&groups[seat_of(place)], &groups[{place.host, ""}]}) {
            group->first += static_cast<std::size_t>(place.threads);
            for (std::string& core : split(place.core_list, ",")) group->second.insert(std::move(core));
        }
    }
    for (const auto& [seat, group] : groups) {
        if (group.first <= group.second.size()) continue;
        return fmt::format(
            "{} threads run on {} cores of {}, so some are hyperthreads of one core; srun takes --threads-per-core=1",
            group.first, group.second.size(), seat.first);
    }
    return "";
}

}  // namespace paretopath::cluster
