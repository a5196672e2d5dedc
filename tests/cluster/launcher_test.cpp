#include "paretopath/cluster/launcher.h"

#include <gtest/gtest.h>

namespace paretopath::cluster {
namespace {

bool recognised(const char* variable, const char* value, std::string_view library) {
    setenv(variable, value, 1);
    const bool started = started_by_launcher(library);
    unsetenv(variable);
    return started;
}

TEST(Launcher, EachKindIsRecognised) {
    if (started_by_launcher("MPICH")) GTEST_SKIP() << "the tests themselves run under a launcher";
    for (const char* variable : {"PMI_PORT", "PMI_ID", "PMIX_RANK", "PALS_RANKID"})
        EXPECT_TRUE(recognised(variable, "0", "MPICH Version: 5")) << variable;
    EXPECT_TRUE(recognised("SLURM_STEP_NUM_TASKS", "2", "Intel(R) MPI Library 2021"));
    EXPECT_FALSE(recognised("SLURM_STEP_NUM_TASKS", "1", "Intel(R) MPI Library 2021"));
    EXPECT_FALSE(recognised("SLURM_STEP_NUM_TASKS", "2", "Open MPI v4.1.4"));
}

}  // namespace
}  // namespace paretopath::cluster
