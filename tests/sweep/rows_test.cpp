// From a solver to the datasets, with algorithms made up for the purpose.
#include <fstream>

#include "paretopath/base/storage/file.h"
#include "paretopath/base/storage/sealed_file.h"
#include "paretopath/results/checkpoint/folder_lock.h"
#include "paretopath/results/file/result_file.h"
#include "paretopath/results/merge/merge.h"
#include "paretopath/sweep/workloads/quality.h"
#include "paretopath/sweep/workloads/workload.h"
#include "tests/support/fixtures.h"

namespace paretopath::sweep {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsNan;
using ::testing::ThrowsMessage;

// Finds no path, and from node 1 reports a number and a text.
struct BlindSolver final : Solver {
    void solve(const Query& query, Budget& /*budget*/, Answer& answer) override {
        if (query.source == 1) answer.fields = {literal_field("rounds", "2.5"), {"word", Field::text, {"7"}}};
    }
};

const solve::Algorithm kBlind{
    "blind", "", solve::Algorithm::exact,
    [](const Model&, const Request&, const ExecutionContext&) { return std::unique_ptr<Solver>(new BlindSolver); }};

class StudyRows : public ::testing::Test {
protected:
    StudyRows() {
        std::filesystem::create_directories(checkpoint.folder());
        cell.variants.push_back({"blind", &kBlind, cell.options, cell.request});
    }

    void answer(std::initializer_list<std::uint64_t> tasks, int rank) {
        results::RowWriter rows;
        const std::atomic<bool> cancelled = false;
        const auto workload = make_query_workload(cell, model, {});
        const auto worker = workload->make_worker(rows, std::make_shared<TaskPool>(1), cancelled);
        for (const std::uint64_t task : tasks) {
            worker->run(task);
            rows.finish_row(task);
        }
        write_file(checkpoint.journal(0, rank), checkpoint.record_of(0, {rows.take()}));
    }

    results::Hdf5Group merged() {
        results::Hdf5Group file = results::Hdf5Group::create_file(folder / "out.h5");
        results::Merger merger(file, packers);
        merger.add(checkpoint.survey().pieces.at(0), 0);
        merger.finish();
        return file;
    }

    results::Packers packers;
    test::Scratch scratch;
    std::filesystem::path folder = scratch / "study";
    results::Checkpoint checkpoint{folder / "out.h5", 1};
    study::Cell cell{.name = "c",
                     .problem = &solve::find_problem("pareto"),
                     .request = {ParetoOptions{.criteria = {"cost"}}},
                     .queries = {{"all-pairs", ""}}};
    Model model =
        solve::build_model(*cell.problem, test::graph_from("source,target,cost\na,b,1\nb,c,1\n"), cell.request);
};

TEST_F(StudyRows, PiecesThatOverlapMergeInOrderAndFieldsBecomeColumns) {
    answer({1, 3, 4, 5}, 0);
    answer({0, 2, 3}, 1);
    const results::Hdf5Group file = merged();
    EXPECT_THAT(file.reals("/cases/c/blind/query"), ElementsAre(0, 1, 2, 3, 4, 5));
    EXPECT_THAT(file.reals("/cases/c/blind/rounds"), ElementsAre(IsNan(), IsNan(), 2.5, 2.5, IsNan(), IsNan()));
    EXPECT_THAT(file.members("/cases/c/blind"), ::testing::Not(::testing::Contains("word")));
}

TEST_F(StudyRows, AMissingQueryIsAnError) {
    answer({0, 1, 2, 4, 5}, 0);
    checkpoint.save(results::RunRecord{.places = {{}}});
    const results::StudyRecord record{.cells = {{.name = "c", .queries = 6, .variants = {{"blind"}}}}};
    EXPECT_THAT(
        [&] {
            results::write_results({record, checkpoint, checkpoint.survey(), packers}, Clock::now(), {});
        },
        ThrowsMessage<InputError>(HasSubstr("query 3")));
}

TEST_F(StudyRows, AJournalLosesOnlyTheRecordsThatAreDamagedOrCutOff) {
    std::string journal;
    std::vector<std::size_t> ends;
    for (const std::uint64_t task : {0, 1, 2}) {
        answer({task}, 0);
        const Array<char> record = read_file(checkpoint.journal(0, 0));
        ends.push_back(journal.append(record.begin(), record.end()).size());
    }
    const auto survey = [&](std::string_view bytes) {
        std::ofstream(checkpoint.journal(0, 0), std::ios::binary) << bytes;
        return checkpoint.survey();
    };
    for (std::size_t at = ends[0]; at < ends[1]; at += at < ends[0] + 150 ? 1 : 97) {
        std::string flipped = journal;
        flipped[at] ^= 16;
        const results::Inventory damaged = survey(flipped);
        ASSERT_THAT(damaged.missing(0, {0, 3}), ElementsAre(kernels::IndexRange{1, 2})) << at;
        ASSERT_EQ(damaged.damaged.size(), 1) << at;
        const results::Inventory cut = survey(journal.substr(0, at));
        ASSERT_THAT(cut.missing(0, {0, 3}), ElementsAre(kernels::IndexRange{1, 3})) << at;
        ASSERT_TRUE(cut.damaged.empty()) << at;
    }
}

// Several slices, with columns that end anywhere within a chunk.
TEST_F(StudyRows, SlicesJoinIntoWholeColumns) {
    constexpr std::uint64_t kQueries = 140'000;
    results::RowWriter rows;
    const auto ragged = rows.add_column({"ragged", "", results::ValueType::u32});
    const auto rare = rows.add_column({"rare", "", results::ValueType::u64, 3, true});
    std::vector<std::uint64_t> all_ragged;
    std::vector<std::uint64_t> all_rare;
    for (std::uint64_t query = 0; query < kQueries; ++query) {
        if (query % 1000 == 7) continue;
        for (std::uint64_t i = 0; i < query % 3; ++i) rows.put(ragged, all_ragged.emplace_back(query + i));
        for (int i = 0; i < 3; ++i) {
            if (all_rare.emplace_back(query % 50'001 == 0 ? query : 0) > 0) rows.put(rare, query);
        }
        rows.finish_row(query);
    }
    write_file(checkpoint.journal(0, 0), checkpoint.record_of(0, {rows.take()}));
    const results::Hdf5Group file = merged();
    EXPECT_TRUE(file.counts("ragged") == all_ragged);
    EXPECT_TRUE(file.counts("rare") == all_rare);
}

TEST_F(StudyRows, ExactAlgorithmsThatDisagreeFailTheRun) {
    cell.variants.push_back({"astar", &cell.problem->algorithm("astar"), cell.options, cell.request});
    EXPECT_THAT([&] { answer({1}, 0); },
                ThrowsMessage<CheckFailed>(HasSubstr("query 1 (a,c): the algorithms disagree")));
}

TEST_F(StudyRows, ANewerCheckpointIsRefusedAndNotTakenForDamaged) {
    write_sealed(checkpoint.folder() / "0-0-0-0.rows", {"PPSWEEP\n", 4}, [](ArchiveWriter&) {});
    EXPECT_THAT([&] { checkpoint.survey(); }, ThrowsMessage<InputError>(HasSubstr("format version 4")));
}

TEST_F(StudyRows, AHeartbeatFromAnotherHostHoldsTheFolderUntilItStops) {
    constexpr std::chrono::milliseconds kBeat(50);
    const auto beat = [&](int count) {
        std::ofstream(folder / "next") << "elsewhere 42 " << count << '\n';
        std::filesystem::rename(folder / "next", folder / "heartbeat");
    };
    beat(0);
    {
        const std::jthread other([&](const std::stop_token& stop) {
            for (int count = 1; !stop.stop_requested(); ++count, std::this_thread::sleep_for(kBeat / 5)) beat(count);
        });
        EXPECT_THAT([&] { results::FolderLock(folder, kBeat); },
                    ThrowsMessage<InputError>(HasSubstr("42 on elsewhere")));
    }
    const results::FolderLock taken_over(folder, kBeat);
    EXPECT_THROW(results::FolderLock(folder, kBeat), InputError);
}

// The scales are 10 and 20. (1, 20) is on the front; (8, 10) lies (0.3, 0.4) from (5, 2) and (0.2, 0.45) from (10, 1).
TEST(StudyQuality, ByHand) {
    const Quality quality = compare_fronts({{1, 20}, {8, 10}}, {{1, 20}, {5, 2}, {10, 1}});
    EXPECT_DOUBLE_EQ(quality.count_ratio, 2.0 / 3);
    EXPECT_DOUBLE_EQ(quality.recall, 1.0 / 3);
    EXPECT_DOUBLE_EQ(quality.distance, std::hypot(0.2, 0.45) / 2);
}

}  // namespace
}  // namespace paretopath::sweep
