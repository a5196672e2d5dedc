// A large front of two sums, searched a segment at a time.
//
// Problem    That of astar.h, for two sums. A plain search keeps labels that lead to nothing near the front.
// Method     Two neighbouring points of the front's convex hull span a box. Weights normal to their chord make a third
//            sum, which leads the search in that box, and whose lower bound is nearly exact there. The search ends
//            once no gap between the points found reaches that far out. A box that proves too long is split at the
//            first point found, which lies on the hull.
// Invariant  Every Pareto vector that is still missing lies in a box that is still to be searched.
// Cost       One backward search a box, for far fewer labels.
// Source     The two-phase method, as in Raith and Ehrgott, "A comparison of solution strategies for biobjective
//            shortest path problems" (Computers & OR 36, 2009), but with boxes that span many points of the hull.
#pragma once

#include "paretopath/pareto/engine.h"

namespace paretopath::pareto {

class Segments {
public:
    explicit Segments(const Tuning& tuning) : tuning_(tuning) {}

    // A plain search that ends within this effort is faster.
    static Effort effort_worth_splitting(std::size_t arcs);

    // Ends `out_of_effort` if the costs are too large to weight, or if a long stretch of the front is straight: no
    // weights tell its labels apart, and a plain search does better.
    SearchResult run(const SearchTask& task, Budget& budget, Counters& counters);

private:
    using Point = std::pair<Cost, Cost>;

    void copy_with_spare_dimension(const Network& network);
    // The paths come without the weighted sum, and best by it first.
    SearchResult search(Point weights, Budget& budget, Counters& counters);
    SearchResult search_box(Point left, Point right, std::size_t effort_limit, Budget& budget, Counters& counters);

    Tuning tuning_;
    Network network_;
    std::array<Costs, 2> costs_;  // of its forward and backward arcs
    SearchTask task_;
    LowerBounds bounds_;
    WideningEngine engine_;
};

}  // namespace paretopath::pareto
