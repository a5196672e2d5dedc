#include "paretopath/results/file/run_groups.h"

#include "paretopath/base/text.h"

namespace paretopath::results {
namespace {

using cluster::RankPlacement;

template <class Record, class Value>
struct Member {
    const char* name;
    Value Record::*value;
    const char* unit = "";
};

constexpr auto kRunTexts = std::to_array<Member<RunRecord, std::string>>({
    {"started", &RunRecord::started},
    {"version", &RunRecord::version},
    {"commit", &RunRecord::commit},
    {"compiler", &RunRecord::compiler},
    {"flags", &RunRecord::flags},
    {"cpu_model", &RunRecord::cpu_model},
    {"isa", &RunRecord::isa},
    {"mpi", &RunRecord::mpi},
    {"job", &RunRecord::job},
});
constexpr auto kPlaceTexts =
    std::to_array<Member<RankPlacement, std::string>>({{"host", &RankPlacement::host},
                                                       {"affinity", &RankPlacement::affinity},
                                                       {"cpu", &RankPlacement::cpu},
                                                       {"core_list", &RankPlacement::core_list}});
constexpr auto kPlaceCounts =
    std::to_array<Member<RankPlacement, int>>({{"cpus", &RankPlacement::cpus, "CPUs"},
                                               {"threads", &RankPlacement::threads, "threads"},
                                               {"cores", &RankPlacement::cores, "cores"},
                                               {"sockets", &RankPlacement::sockets, "sockets"},
                                               {"numa_nodes", &RankPlacement::numa_nodes, "NUMA nodes"},
                                               {"leader", &RankPlacement::leader, "rank"}});
constexpr auto kRankSeconds = std::to_array<Member<RankTimes, double>>({
    {"setup", &RankTimes::setup, "s"},
    {"began", &RankTimes::began, "s"},
    {"elapsed", &RankTimes::elapsed, "s"},
    {"compute", &RankTimes::compute, "s"},
    {"wait", &RankTimes::wait, "s"},
    {"communication", &RankTimes::communication, "s"},
    {"io", &RankTimes::io, "s"},
});
constexpr Member<RankTimes, std::uint64_t> kRankQueries{"queries", &RankTimes::queries, "queries"};

// One value for each rank.
template <class Record, class Value>
void add_rank_column(const Hdf5Group& group, const Member<Record, Value>& member, const auto& records) {
    constexpr bool kReal = std::is_same_v<Value, double>;
    Hdf5Column column(group, {member.name, member.unit, kReal ? ValueType::f64 : ValueType::u64});
    std::vector<std::uint64_t> words;
    for (const Record& record : records) {
        if constexpr (kReal) {
            words.push_back(std::bit_cast<std::uint64_t>(record.*member.value));
        } else {
            words.push_back(static_cast<std::uint64_t>(record.*member.value));
        }
    }
    column.append(words);
    column.finish();
}

template <class Record, class Value, class Stored>
void fill_in(std::vector<Record>& records, const Member<Record, Value>& member, const std::vector<Stored>& column) {
    records.resize(std::max(records.size(), column.size()));
    for (std::size_t rank = 0; rank < column.size(); ++rank)
        records[rank].*member.value = static_cast<Value>(column[rank]);
}

}  // namespace

void set_provenance(const Hdf5Group& group, const RunRecord& run) {
    for (const auto& member : kRunTexts) group.set_text(member.name, run.*member.value);
    group.set_text("cpu", run.places.at(0).cpu);
    group.set_count("ranks", run.places.size());
    group.set_count("threads", static_cast<std::uint64_t>(run.places.front().threads));
    group.set_count("oversubscribed", cluster::crowding_warning(run.places).empty() ? 0 : 1);
    group.set_count("hyperthreaded", cluster::shared_core_warning(run.places).empty() ? 0 : 1);
    group.set_count("in_step", run.in_step ? 1 : 0);
}

void add_run(const Hdf5Group& file, const RunRecord& run) {
    const Hdf5Group group = file.add_group(fmt::format("/runs/{}", run.run));
    set_provenance(group, run);
    for (const auto& member : kPlaceTexts) {
        std::vector<std::string> texts(run.places.size());
        std::ranges::transform(run.places, texts.begin(), member.value);
        group.add_texts(member.name, texts);
    }
    for (const auto& member : kPlaceCounts) add_rank_column(group, member, run.places);
}

RunRecord read_run(const Hdf5Group& file, const std::string& number) {
    const Hdf5Group group = file.group("/runs/" + number);
    RunRecord run{static_cast<std::uint32_t>(parse_count(number).value_or(0))};
    // Earlier releases wrote only some of these.
    for (const auto& member : kRunTexts) {
        if (group.has_attribute(member.name)) run.*member.value = group.text(member.name);
    }
    run.in_step = !group.has_attribute("in_step") || group.count("in_step") != 0;
    for (const auto& member : kPlaceTexts) {
        if (group.has(member.name)) fill_in(run.places, member, group.texts(member.name));
    }
    for (const auto& member : kPlaceCounts) {
        if (group.has(member.name)) fill_in(run.places, member, group.counts(member.name));
    }
    return run;
}

void add_times(const Hdf5Group& file, std::uint32_t run, const std::string& cell, const std::vector<RankTimes>& ranks) {
    const Hdf5Group group = file.add_group(fmt::format("/runs/{}/cells/{}", run, cell));
    for (const auto& member : kRankSeconds) add_rank_column(group, member, ranks);
    add_rank_column(group, kRankQueries, ranks);
}

std::vector<RankTimes> read_times(const Hdf5Group& file, std::uint32_t run, const std::string& cell) {
    const std::string path = fmt::format("/runs/{}/cells/{}", run, cell);
    if (!file.has(path)) return {};
    const Hdf5Group group = file.group(path);
    std::vector<RankTimes> ranks;
    for (const auto& member : kRankSeconds) fill_in(ranks, member, group.reals(member.name));
    fill_in(ranks, kRankQueries, group.counts(kRankQueries.name));
    return ranks;
}

}  // namespace paretopath::results
