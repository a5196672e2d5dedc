#include "paretopath/pareto/bidirectional/sector_search.h"

namespace paretopath::pareto {
namespace {

constexpr Effort kEffortBetweenChecks = 16'384;
constexpr std::size_t kBytesOfAWalk = 4 * sizeof(Path);

}  // namespace

void SectorSearch::join(Shared& shared) {
    shared_ = &shared;
    proofs_read_ = region_effort_charged_ = 0;
    budget_.emplace(shared.budget);
    walks.clear();
    counters = {};
    region_.reset(shared.task, shared.solutions, [this] {
        const Effort effort = shared_->effort + region_.effort() - region_effort_charged_;
        return effort >= shared_->task.effort_limit || shared_->budget.whole().time_is_up();
    });
}

const SearchRegion& SectorSearch::updated_region() {
    region_.read_shared_solutions();
    for (; proofs_read_ < shared_->proofs.size(); ++proofs_read_) region_.close(shared_->proofs[proofs_read_]);
    return region_;
}

template <class Search>
bool SectorSearch::finish(Search& search, std::size_t other_bytes) {
    Effort charged = 0;
    while (true) {
        const bool finished = search.advance(kEffortBetweenChecks);
        const Effort more = (search.effort() - charged) + (region_.effort() - region_effort_charged_);
        charged = search.effort();
        region_effort_charged_ = region_.effort();
        const Effort effort = shared_->effort.fetch_add(more, std::memory_order_relaxed) + more;
        const Usage usage{search.bytes() + other_bytes + region_.bytes() + walks.size() * kBytesOfAWalk,
                          counters.labels_expanded, walks.size()};
        const bool struck = budget_->exhausted(usage) || effort >= shared_->task.effort_limit || region_.stopped();
        if (!struck && !finished) continue;
        if (stats_) {
            const PhaseTimer timer(counters, Phase::aside);
            search.add_statistics();
        }
        return !struck;
    }
}

bool SectorSearch::find_paths(const Sector& sector) {
    const SearchTask& task = shared_->task;
    const auto meet = [&](bool keep_corridor) {
        bounds_.begin_sector(*task.network, sector, region_, walks);
        meeting_.start(task, sector, bounds_, keep_corridor, counters);
        return finish(meeting_, 0);
    };
    // If distance and bottleneck are all that the sector compares, the meeting search finds every wanted vector itself.
    if (sector.lossless() && std::popcount(task.network->bottlenecks) <= 1) {
        if (!meet(/*keep_corridor=*/false)) return false;
        if (meeting_.sufficed()) return true;
    }
    if (!meet(/*keep_corridor=*/true)) return false;
    corridor_.start(task, sector, bounds_, meeting_.backward(), counters);
    return finish(corridor_, meeting_.bytes());
}

std::optional<SearchRegion::Proof> SectorSearch::search(const Sector& sector) {
    if (shared_->budget.spent() || shared_->effort >= shared_->task.effort_limit) return std::nullopt;
    updated_region();
    const bool finished = find_paths(sector);
    SearchRegion::Proof proof = region_.end_sector();
    return finished ? std::optional(std::move(proof)) : std::nullopt;
}

}  // namespace paretopath::pareto
