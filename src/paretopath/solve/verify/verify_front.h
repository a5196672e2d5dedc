// Verifies that no path of an answer dominates another, without comparing all pairs and without the searches' kernels.
//
// Method     A k-d tree of the paths' vectors, in which each subtree knows its least value in every coordinate. A
//            subtree is skipped unless all of those are at most the vector's. The tree holds the first paths only, and
//            is built anew with twice as many when they are done, so a check that is cut short has not paid for the
//            rest.
#pragma once

#include <span>
#include <vector>

#include "paretopath/search/answer.h"

namespace paretopath::solve {

class FrontCheck {
public:
    struct Rules {
        std::size_t objectives;
        bool per_target = false;  // only the paths to one target are compared
        bool ties = false;        // paths may have equal values
    };

    FrontCheck(std::span<const Path> paths, const Rules& rules) : paths_(paths), rules_(rules) {}

    // Throws CheckFailed if that path is covered by one before it, or perhaps by a later one. Call it in order.
    void verify(std::size_t path);

private:
    Costs point_of(const Path& path) const;
    // These take the subtree of the points from `first` up to `end`, whose root is the middle one.
    void build(std::size_t first, std::size_t end, std::size_t depth);
    bool any_dominates(const Costs& point, std::size_t first, std::size_t end) const;

    std::span<const Path> paths_;
    Rules rules_;
    std::size_t indexed_ = 0;  // paths
    std::vector<Costs> points_, least_;
};

}  // namespace paretopath::solve
