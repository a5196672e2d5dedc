// Verifies that no path of an answer dominates another, without comparing all pairs and without the searches' kernels.
//
// Method     A k-d tree of the paths' vectors, in which each subtree knows its least value in every coordinate. The
//            search for a dominator of x skips a subtree unless that least vector is <= x. The tree holds only the
//            first paths, and is built anew with twice as many when those are done, so a check that is cut short has
//            not paid for the rest.
#pragma once

#include <utility>
#include <vector>

#include "paretopath/search/path_reader.h"

namespace paretopath::solve {

class FrontCheck {
public:
    struct Rules {
        std::size_t objectives;
        bool per_target = false;  // only the paths to one target are compared
        bool ties = false;        // paths may have equal values
    };

    FrontCheck(PathReader paths, const Rules& rules) : unindexed_(std::move(paths)), rules_(rules) {}

    // Checks one of the paths; call it for all of them in order. Throws CheckFailed if an earlier path covers
    // it, and may do so if a later one does.
    void verify(const Path& path);

private:
    Costs point_of(const Path& path) const;
    // These take the subtree of the points from `first` up to `end`, whose root is the middle one.
    void build(std::size_t first, std::size_t end, std::size_t depth);
    bool any_dominates(const Costs& point, std::size_t first, std::size_t end) const;

    PathReader unindexed_;
    Rules rules_;
    std::size_t indexed_ = 0, verified_ = 0;  // paths
    std::vector<Costs> points_, least_;
};

}  // namespace paretopath::solve
