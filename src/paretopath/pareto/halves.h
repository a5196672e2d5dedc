// The two-sided search, for small-world graphs: a ball of the full radius is most of such a graph, and two of half
// the radius are tiny.
//
// Problem    That of astar.h, for one front over all targets or a front for each.
// Method     The front is cut into sectors (sector.h), and each gets a search from both ends in order of its key
//            (meeting_search.h). Sectors of fewer sums go first: the widest path, each sum alone, each pair, and so on.
//            They are cheap, and they bound the zones (zones.h) that the later ones must reach.
// Invariant  A missing Pareto vector lies in an open zone; the search ends when none is left.
// Cost       No lower bounds, and labels at about the square root of the nodes for each sector. Where a node collects
//            many labels, as on roads, it is far slower than a search under bounds.
// Source     Searching from both ends is the idea of Xu et al. (IEEE Access 2023). The rule for stopping is ours.
#pragma once

#include <memory>

#include "paretopath/pareto/zones.h"
#include "paretopath/search/solver.h"

namespace paretopath::pareto {

// One front in the making.
struct Goal {
    explicit Goal(const kernels::Isa& isa) : zones(isa) {}

    std::vector<NodeId> targets;
    Zones zones;
    std::vector<Path> walks;  // one for each solution; they may have loops, and later ones may dominate them
};

// The search of one sector.
class SectorSearch {
public:
    SectorSearch() = default;
    SectorSearch(const SectorSearch&) = delete;
    SectorSearch& operator=(const SectorSearch&) = delete;
    virtual ~SectorSearch() = default;

    // Adds solutions to the goals and closes their zones, as far as it gets. `effort` goes on counting.
    virtual Ending run(const SearchTask& task, const Sector& sector, std::span<Goal> goals, Effort& effort,
                       Budget& budget, Counters& counters) = 0;
};

// A narrow search has 32-bit labels, and ends with `overflow` if they do not suffice.
std::unique_ptr<SectorSearch> make_sector_search(const Network& network, const Tuning& tuning, bool narrow);

class Halves {
public:
    explicit Halves(const Tuning& tuning) : tuning_(tuning) {}

    // The paths are simple and proved, and best first within each front. Every task has the same network's shape.
    SearchResult run(const SearchTask& task, bool per_target, Budget& budget, Counters& counters);

private:
    void search(const SearchTask& task, std::span<Goal> goals, SearchResult& result, Budget& budget,
                Counters& counters);

    Tuning tuning_;
    std::vector<Goal> goals_;
    std::unique_ptr<SectorSearch> search_;
};

}  // namespace paretopath::pareto
