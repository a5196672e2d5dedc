// One worker of the two-sided search (halves.h). It searches a sector at a time, with a picture of the front of its
// own.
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
        std::vector<KnownFront::Proof> proofs;  // it changes only while no sector is being searched
        alignas(64) kernels::LockFreeLabelSet<Cost> solutions;
        alignas(64) std::atomic<Effort> effort = 0;
    };

    explicit SectorSearch(const ExecutionContext& context)
        : stats_(context.stats), known_(*context.isa), meeting_(context), refinement_(context) {}

    void join(Shared& shared);
    // With all that the others have found and proved.
    const KnownFront& updated_front();
    // Nothing if a limit strikes.
    std::optional<KnownFront::Proof> search(const Sector& sector);

    std::vector<Path> walks;
    Counters counters;

private:
    // These return false if a limit strikes.
    bool find_paths(const Sector& sector);
    template <class Search>
    bool finish(Search& search, std::size_t other_bytes);

    bool stats_;
    Shared* shared_ = nullptr;
    std::size_t proofs_read_ = 0;
    Effort zones_effort_told_ = 0;
    Usage usage_told_;
    KnownFront known_;
    Horizon horizon_;
    MeetingSearch meeting_;
    Refinement refinement_;
};

}  // namespace paretopath::pareto
