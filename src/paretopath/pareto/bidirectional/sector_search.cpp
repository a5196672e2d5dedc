#include "paretopath/pareto/bidirectional/sector_search.h"

namespace paretopath::pareto {
namespace {

constexpr Effort kEffortBetweenChecks = 16'384;
constexpr std::size_t kBytesOfAWalk = 4 * sizeof(Path);

}  // namespace

void SectorSearch::join(Shared& shared) {
    shared_ = &shared;
    proofs_read_ = zones_effort_told_ = 0;
    usage_told_ = {};
    walks.clear();
    counters = {};
    known_.reset(shared.task, shared.solutions, [this] {
        const Effort effort = shared_->effort + known_.effort() - zones_effort_told_;
        return effort >= shared_->task.effort_limit || shared_->budget.whole().time_is_up();
    });
}

const KnownFront& SectorSearch::updated_front() {
    known_.learn();
    for (; proofs_read_ < shared_->proofs.size(); ++proofs_read_) known_.close(shared_->proofs[proofs_read_]);
    return known_;
}

template <class Search>
bool SectorSearch::finish(Search& search, std::size_t other_bytes) {
    for (Effort told = 0;;) {
        const bool finished = search.advance(kEffortBetweenChecks);
        const Effort more = search.effort() - std::exchange(told, search.effort()) + known_.effort() -
                            std::exchange(zones_effort_told_, known_.effort());
        const Effort effort = shared_->effort.fetch_add(more, std::memory_order_relaxed) + more;
        const Usage usage{search.bytes() + other_bytes + known_.bytes() + walks.size() * kBytesOfAWalk,
                          counters.labels_expanded, walks.size()};
        const bool struck = shared_->budget.exhausted(std::exchange(usage_told_, usage), usage) ||
                            effort >= shared_->task.effort_limit || known_.stopped();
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
    const auto meet = [&](bool mark_the_way) {
        horizon_.aim(*task.network, sector, known_, walks);
        meeting_.start(task, sector, horizon_, mark_the_way, counters);
        return finish(meeting_, 0);
    };
    if (sector.lossless() && std::popcount(task.network->bottlenecks) <= 1) {
        if (!meet(false)) return false;
        if (meeting_.sufficed()) return true;
    }
    if (!meet(true)) return false;
    refinement_.start(task, sector, horizon_, meeting_.backward(), counters);
    return finish(refinement_, meeting_.bytes());
}

std::optional<KnownFront::Proof> SectorSearch::search(const Sector& sector) {
    if (shared_->budget.spent() || shared_->effort >= shared_->task.effort_limit) return std::nullopt;
    updated_front();
    const bool finished = find_paths(sector);
    KnownFront::Proof proof = known_.leave_sector();
    return finished ? std::optional(std::move(proof)) : std::nullopt;
}

}  // namespace paretopath::pareto
