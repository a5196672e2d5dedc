// What is known of a front while it is searched in sectors: its solutions, and where one may still be missing.
//
// Method     A zone is a box from the origin to a corner, and holds no vector that a solution covers. A new solution
//            splits each zone that holds it into one for each criterion. A search of a sector ends with a proof: no
//            path is missing up to some distance, for each level of the bottleneck. Zones within a proof are closed.
// Invariant  Every Pareto vector that no solution covers lies in an open zone.
// Source     Klamroth, Lacour, Vanderpooten, "On the representation of the search region in multi-objective
//            optimization" (EJOR 245, 2015): the corners are their local upper bounds.
#pragma once

#include <functional>

#include <span>
#include <vector>

#include "kernels/label_sets/lock_free_label_set.h"
#include "paretopath/pareto/bidirectional/sector.h"
#include "paretopath/pareto/task.h"

namespace paretopath::pareto {

// The first bottleneck, whose cost is called a path's level. Without a bottleneck every level is 0.
struct LevelOf {
    explicit LevelOf(std::uint32_t bottlenecks = 0)
        : dimension(bottlenecks == 0 ? 0 : static_cast<std::uint32_t>(std::countr_zero(bottlenecks))),
          mask(bottlenecks == 0 ? 0 : kInfinite) {}
    Cost operator()(const Cost* costs) const { return costs[dimension] & mask; }

    std::uint32_t dimension;
    Cost mask;
};

// Paths of this level or a lower one are wanted if their distance is below this.
struct Reach {
    Cost level, distance;
};

class KnownFront {
public:
    // Each path of a sector within this reach is covered by a shared solution.
    struct Proof {
        Sector sector;
        std::vector<Reach> reach;
    };

    explicit KnownFront(const kernels::Isa& isa) : isa_(&isa), sets_(isa, 1) {}

    // One zone, up to the task's limits. The arguments must outlast the zones' use. The solutions that this adds to the
    // shared set last until the next call.
    // One step of a search can bring any number of solutions, and each costs a pass over the zones. So must_stop() is
    // asked meanwhile. Once it says yes, no solution is taken, and the search at hand proves nothing.
    void reset(const SearchTask& task, kernels::LockFreeLabelSet<Cost>& shared, std::function<bool()> must_stop);
    bool stopped() const { return stopped_; }

    std::size_t size() const { return reaches_.size(); }
    const Cost* corner(std::size_t zone) const { return &corners_[zone * dimensions_]; }
    // A bit for each sum in which the corner is finite.
    std::uint32_t bounded_sums(const Cost* corner) const;
    // The corner as seen from where the asymptotes of its level cross (sector.h).
    Direction direction(const Cost* corner) const;
    // No path within the limits has a lower cost in this bottleneck.
    Cost floor(std::uint32_t dimension) const;
    // Whether a solution that no other dominates is known to be on the front.
    bool proves(const Costs& solution) const;

    // Begins the search of a sector, which must outlast it.
    void aim(const Sector& sector);
    // How far that search must go: levels rise and distances fall. New solutions only ever lower it.
    std::vector<Reach> reach() const;
    // False if the vector is past the limits or is covered.
    bool add(const Cost* solution);
    // Takes in the solutions that others have added. False if none was new.
    bool learn();
    // Ends the search. The result holds if it has offered add() a match for every path within reach().
    Proof leave_sector();
    // Its solutions must have been taken in.
    void close(const Proof& proof);

    std::size_t bytes() const { return arena_.bytes() + (corners_.size() + reaches_.size()) * sizeof(Cost); }
    // Corners compared so far. A large front of many criteria has very many.
    std::size_t effort() const { return effort_; }

private:
    using Vector = std::array<Cost, kMaxDimensions>;

    bool enter(const Cost* solution);
    bool covered(const Cost* vector) const;
    bool proved_empty(const Cost* corner) const;
    Cost reach_of(const Cost* corner) const;
    void split_at(const Cost* point);
    void remove(std::size_t zone);

    const kernels::Isa* isa_;
    const SearchTask* task_ = nullptr;
    std::uint32_t dimensions_ = 0, sums_ = 0;
    LevelOf level_of_;
    Vector ceiling_{}, least_{};

    kernels::SerialLabelSets<std::int64_t> sets_;
    kernels::SerialLabelSets<std::int64_t>::Set solutions_{};
    kernels::Arena arena_;
    kernels::LockFreeLabelSet<Cost>* shared_ = nullptr;
    kernels::LockFreeLabelSet<Cost>::Bookmark read_;

    Costs corners_, reaches_;  // of the open zones; a reach is a distance, and 0 outside the sector
    Costs split_, split_reaches_, children_;
    std::vector<std::size_t> touching_;
    std::vector<Proof> proofs_;
    const Sector* sector_ = nullptr;
    std::size_t effort_ = 0;
    std::function<bool()> must_stop_;
    Effort next_look_ = 0;
    bool stopped_ = false;
};

}  // namespace paretopath::pareto
