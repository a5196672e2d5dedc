// One worker of the bidirectional search (bidirectional_search.h), which searches one sector at a time.
//
// Each worker keeps its own copy of the search region, and brings that up to date from the solutions and the proofs
// that all workers share.
#pragma once

#include "paretopath/pareto/bidirectional/corridor_search.h"
#include "paretopath/pareto/bidirectional/meeting_search.h"
#include "paretopath/search/shared_budget.h"

namespace paretopath::pareto {

class alignas(64) SectorSearch {
public:
    // What the workers of one query share.
    struct Shared {
        Shared(const SearchTask& its_task, Budget& its_budget) : task(its_task), budget(its_budget) {}

        const SearchTask& task;
        SharedBudget budget;
        std::vector<SearchRegion::Proof> proofs;  // written only while no sector is being searched
        alignas(64) kernels::LockFreeLabelSet<Cost> solutions;
        alignas(64) std::atomic<Effort> effort = 0;
    };

    explicit SectorSearch(const ExecutionContext& context)
        : stats_(context.stats), region_(*context.isa), meeting_(context), corridor_(context) {}

    // Prepares this worker for a query.
    void join(Shared& shared);
    // Returns the search region, after applying all that any worker has found and proved.
    const SearchRegion& updated_region();
    // Searches the sector, and returns what that proves. Returns nothing if a limit stopped the search.
    std::optional<SearchRegion::Proof> search(const Sector& sector);

    std::vector<Path> walks;  // the solutions that this worker found; later ones may dominate them
    Counters counters;

private:
    // Runs the meeting search, and the corridor search if it is needed. Returns false if a limit stopped either.
    bool find_paths(const Sector& sector);
    // Runs one of those two to its end, and charges its effort and memory. Returns false if a limit stopped it.
    template <class Search>
    bool finish(Search& search, std::size_t other_bytes);

    bool stats_;
    Shared* shared_ = nullptr;
    std::size_t proofs_read_ = 0;
    Effort region_effort_charged_ = 0;
    std::optional<Budget> budget_;  // this worker's part of the query's
    SearchRegion region_;
    PruningBounds bounds_;
    MeetingSearch meeting_;
    CorridorSearch corridor_;
};

}  // namespace paretopath::pareto
