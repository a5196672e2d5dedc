// What searches do with the paths that they have found.
#include "paretopath/search/answer.h"

#include <gmock/gmock.h>

namespace paretopath {
namespace {

int scans_taken = 0;

template <class Lane>
kernels::Scan<Lane> scalar_scan_that_counts(std::size_t dimensions) {
    ++scans_taken;
    return kernels::supported_isas().back().scan<Lane>(dimensions);
}

TEST(KeepFront, UsesTheInstructionSetThatItIsGiven) {
    kernels::Isa counting = kernels::supported_isas().back();
    counting.scans = {scalar_scan_that_counts<std::int16_t>, scalar_scan_that_counts<std::int32_t>,
                      scalar_scan_that_counts<std::int64_t>};
    const Costs best{1, 1, 1, 1, 1, 1, 1, 1};
    const Costs beside{0, 1, 1, 1, 1, 1, 1, 2};
    const Costs dominated{1, 1, 1, 1, 1, 1, 1, 2};
    std::vector<Path> paths{{.costs = dominated}, {.costs = best}, {.costs = beside}};
    keep_front(paths, best.size(), counting);
    EXPECT_THAT(paths, testing::ElementsAre(testing::Field(&Path::costs, beside), testing::Field(&Path::costs, best)));
    EXPECT_GT(scans_taken, 0);
}

}  // namespace
}  // namespace paretopath
