// A table gives back what was put in, in the order of std::sort.
#include <gmock/gmock.h>

#include "paretopath/base/random.h"
#include "paretopath/search/path_reader.h"

namespace paretopath {
namespace {

using Row = std::vector<std::uint64_t>;

// Each column has a few values, or all of some range, so that rows tie in their first bits or in whole columns.
std::vector<Row> random_rows(Random& random, std::size_t count, std::size_t dimensions) {
    std::vector<Row> rows(count);
    for (std::size_t column = 0; column <= dimensions; ++column) {
        const std::uint64_t range = std::uint64_t{1} << random.below(column < dimensions ? 62 : 31);
        const std::uint64_t step = random.below(2) == 0 ? 1 : std::max<std::uint64_t>(1, range / 3);
        const std::uint64_t least = random.below(1000);
        for (Row& row : rows) row.push_back(least + random.below(range) / step * step);
    }
    return rows;
}

LabelRun run_of(const std::vector<Row>& rows) {
    LabelColumns columns(rows[0].size());
    for (const Row& row : rows) {
        for (std::size_t column = 0; column < row.size(); ++column) columns[column].push_back(row[column]);
    }
    LabelRun::Workspace workspace;
    return {columns, rows.size(), workspace};
}

TEST(LabelTable, ListsTheRowsOfAllRunsInOrder) {
    Random random(1, "table");
    for (int round = 0; round < 100; ++round) {
        LabelTable::Contents contents{.dimensions = 1 + random.below(4)};
        std::vector<Row> expected;
        for (std::size_t runs = 1 + random.below(6); runs > 0; --runs) {
            const std::size_t size = 1 + random.below(random.below(2) == 0 ? 5 : 700);
            const std::vector<Row> rows = random_rows(random, size, contents.dimensions);
            contents.runs.push_back(run_of(rows));
            expected.insert(expected.end(), rows.begin(), rows.end());
        }
        std::ranges::sort(expected);
        const Answer answer{.table = LabelTable(std::move(contents))};
        std::vector<Row> listed;
        for (const Path& path : PathReader(answer)) {
            listed.push_back(path.costs);
            listed.back().push_back(path.target);
        }
        ASSERT_EQ(listed, expected) << round;
    }
}

TEST(LabelTable, ARowTakesOnlyTheBitsInWhichRowsDiffer) {
    constexpr std::uint64_t kRows = 4096, kLarge = std::uint64_t{1} << 60;
    std::vector<Row> rows;
    for (std::uint64_t i = 0; i < kRows; ++i) rows.push_back({kLarge, kLarge + i % 16, i});
    EXPECT_LT(run_of(rows).bytes(), 2 * kRows + 256);  // 0, 4 and 12 bits
}

}  // namespace
}  // namespace paretopath
