// The search region: where in the space of cost vectors a Pareto vector may still be missing, and the solutions so far.
//
// Method     A zone is a box {y : y <= corner} that holds no vector which a solution covers. At first there is one,
//            whose corner is the limits. A new solution s replaces each zone that holds it with one zone for each
//            criterion d, whose corner is lowered to s[d] - 1. A zone that lies inside another is left out.
// Proofs     The search of a sector proves that every path whose weighted sum is below its distance bounds is covered
//            by a solution, in the sector's sums and in all bottlenecks. Suppose that a zone lies wholly below those
//            bounds and holds a path. Then a solution lies at or below the zone's corner in those dimensions. If no
//            solution does, the zone holds no path, and is closed. A sum with a limit is bounded in every zone, and so
//            belongs to every sector; whatever covers a path there therefore meets the limits as well.
// Invariant  Every path within the limits that no solution covers lies in an open zone.
// Source     Klamroth, Lacour, Vanderpooten, "On the representation of the search region in multi-objective
//            optimization" (EJOR 245, 2015). A corner is their local upper bound less one, since costs are integers.
//            zones/local_upper_bounds.h computes the same corners from scratch, which suits many solutions at once.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "kernels/label_sets/lock_free_label_set.h"
#include "paretopath/pareto/bidirectional/sector.h"
#include "paretopath/pareto/task.h"

namespace paretopath::pareto {

// Reads the cost of the first bottleneck from a vector, or 0 if the network has none. In this folder, "the bottleneck"
// of a path or a label is that cost. Lower is wider.
struct FirstBottleneck {
    explicit FirstBottleneck(std::uint32_t bottlenecks = 0)
        : dimension(bottlenecks == 0 ? 0 : static_cast<std::uint32_t>(std::countr_zero(bottlenecks))),
          mask(bottlenecks == 0 ? 0 : kInfinite) {}
    Cost operator()(const Cost* costs) const { return costs[dimension] & mask; }

    std::uint32_t dimension;
    Cost mask;
};

// One step of a staircase: a path is wanted if its bottleneck is at most `bottleneck`, and its weighted sum is below
// `distance`.
struct DistanceBound {
    Cost bottleneck, distance;
};

class SearchRegion {
public:
    // What the search of a sector has proved: a shared solution covers each path below these bounds, in the sector's
    // sums and in all bottlenecks.
    struct Proof {
        Sector sector;
        std::vector<DistanceBound> bounds;
    };

    explicit SearchRegion(const kernels::Isa& isa) : isa_(&isa), sets_(isa, 1) {}

    // Starts with one zone, up to the task's limits. The arguments must outlast the search. The solutions that this
    // region adds to `shared` are valid until the next reset.
    // One step of a search can bring any number of solutions, and each costs a pass over the zones. So add() calls
    // must_stop() now and then. Once that returns true, the region takes no more solutions, stopped() is true, and the
    // search at hand proves nothing.
    void reset(const SearchTask& task, kernels::LockFreeLabelSet<Cost>& shared, std::function<bool()> must_stop);
    bool stopped() const { return stopped_; }

    // The number of open zones.
    std::size_t size() const { return distance_bounds_.size(); }
    const Cost* corner(std::size_t zone) const { return &corners_[zone * dimensions_]; }
    // A bit for each sum in which a solution or a limit bounds the corner.
    std::uint32_t bounded_sums(const Cost* corner) const;
    // The corner as seen from where the asymptotes cross (sector.h), for the front of the paths that are no narrower.
    Direction direction(const Cost* corner) const;
    // A proved lower bound on every path's cost in this bottleneck: the widest solution's, or 0 if that is not proved.
    Cost floor(std::uint32_t dimension) const;
    // Whether a solution is certain to be on the front, because no path can be better in any criterion and no worse in
    // the rest.
    bool proves(const Costs& solution) const;

    // Begins the search of a sector, which must outlast that search.
    void begin_sector(const Sector& sector);
    // The staircase below which the sector's part of every open zone lies: bottlenecks rise and distances fall. New
    // solutions only ever lower it.
    std::vector<DistanceBound> distance_bounds() const;
    // Adds a solution, shares it, and splits the zones. Returns false if it breaks a limit or another solution covers
    // it.
    bool add(const Cost* solution);
    // Adds the solutions that other workers have shared. Returns whether any of them was not covered.
    bool read_shared_solutions();
    // Ends the search of the sector. The proof holds if, for every path below distance_bounds(), that search has
    // offered add() a path that covers it.
    Proof end_sector();
    // Closes the zones that a proof shows to be empty. The solutions that it rests on must have been read.
    void close(const Proof& proof);

    std::size_t bytes() const { return arena_.bytes() + (corners_.size() + distance_bounds_.size()) * sizeof(Cost); }
    // The number of corners compared so far. A large front of many criteria has very many zones.
    std::size_t effort() const { return effort_; }

private:
    using Vector = std::array<Cost, kMaxDimensions>;

    void enter(const Cost* solution);
    bool covered(const Cost* vector) const;
    bool proved_empty(const Cost* corner) const;
    Cost distance_bound_of(const Cost* corner) const;
    void split_at(const Cost* point);
    void remove(std::size_t zone);

    const kernels::Isa* isa_;
    const SearchTask* task_ = nullptr;
    std::uint32_t dimensions_ = 0, sums_ = 0;
    FirstBottleneck bottleneck_of_;
    Vector ceiling_{};  // the limits
    Vector least_{};    // the best solution in each criterion

    kernels::SerialLabelSets<std::int64_t> sets_;
    kernels::SerialLabelSets<std::int64_t>::Set solutions_{};
    kernels::Arena arena_;
    kernels::LockFreeLabelSet<Cost>* shared_ = nullptr;
    kernels::LockFreeLabelSet<Cost>::Bookmark read_;

    Costs corners_;          // of the open zones, one after another
    Costs distance_bounds_;  // for each open zone, in the current sector; 0 if the sector has no part of it to search
    Costs split_, split_bounds_, children_;  // scratch for split_at(), like the next
    std::vector<std::size_t> touching_;
    std::vector<Proof> proofs_;
    const Sector* sector_ = nullptr;
    std::size_t effort_ = 0;
    std::function<bool()> must_stop_;
    Effort next_look_ = 0;
    bool stopped_ = false;
};

}  // namespace paretopath::pareto
